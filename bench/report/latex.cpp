// Tables of median times for a paper: a row for each problem, and a column for each configuration.
#include "bench/report/latex.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bench/report/contenders.hpp"

namespace rainbow::bench::report {
namespace {

// More do not fit the width of a page, and go into a further table.
constexpr std::size_t most_columns = 5;

std::string latex_text(std::string_view text) {
  const std::map<char, const char*> commands = {{'\\', "\\textbackslash{}"},
                                                {'~', "\\textasciitilde{}"},
                                                {'^', "\\textasciicircum{}"},
                                                {'<', "\\textless{}"},
                                                {'>', "\\textgreater{}"},
                                                {'|', "\\textbar{}"},
                                                {'[', "{[}"},
                                                {']', "{]}"},
                                                {'*', "{*}"}};
  std::string escaped;
  for (const char c : text) {
    if (commands.contains(c)) {
      escaped += commands.at(c);
      continue;
    }
    if (std::string_view("#$%&_{}").find(c) != std::string_view::npos) escaped += '\\';
    escaped += c;
  }
  return escaped;
}

std::string latex_entry(const Cell* cell, double fastest) {
  if (cell == nullptr) return "--";
  if (!cell->timing.known()) return latex_text(cell->representative().status);
  const double seconds = cell->timing.seconds.median;
  // Three significant digits, without an exponent.
  std::string text = fmt::format(
      "{:.{}f}", seconds, std::clamp(2 - static_cast<int>(std::floor(std::log10(std::max(seconds, 1e-6)))), 0, 8));
  if (solving_seconds(*cell) == fastest && std::isfinite(fastest)) text = "\\textbf{" + text + '}';
  if (!cell->timing.exact()) text = "$>$" + text;
  if (cell->representative().status == "feasible") text += "$^*$";
  return cell->timing.failed > 0 ? text + "$^\\dagger$" : text;
}

std::string latex_table(const Study& study, std::span<const Contender> columns,
                        const std::map<std::string, Problem>& problems, const Context& context) {
  std::string caption = fmt::format("{}, {}: median seconds, the fastest proof in bold.", study.group, study.task);
  for (const std::string& note : study.notes_on_time(context)) caption += ' ' + note;
  std::string text = fmt::format(
      "\\begin{{longtable}}{{l{}}}\n\\caption{{{} $>$: a time-out, so a lower bound. $^*$: no proof. "
      "$^\\dagger$: leaves out runs that failed. --: not run.}}\\\\\n\\toprule\nInstance",
      std::string(columns.size(), 'r'), latex_text(caption));
  for (const Contender& contender : columns) text += " & " + latex_text(contender.label);
  text += " \\\\\n\\midrule\n\\endhead\n";
  for (const auto& [key, problem] : problems) {
    text += latex_text(problem.label);
    for (const Contender& contender : columns) text += " & " + latex_entry(contender.cell_for(key), problem.fastest);
    text += " \\\\\n";
  }
  return text + "\\bottomrule\n\\end{longtable}\n\n";
}

}  // namespace

std::string latex_tables(std::span<const Study> studies, const Context& context) {
  std::string text = "% Needs \\usepackage{booktabs,longtable}\n\n";
  for (const Study& study : studies) {
    const Field field = field_of(study);
    for (std::size_t first = 0; first < field.contenders.size(); first += most_columns) {
      const auto columns =
          std::span(field.contenders).subspan(first, std::min(most_columns, field.contenders.size() - first));
      text += latex_table(study, columns, field.problems, context);
    }
  }
  return text;
}

}  // namespace rainbow::bench::report
