#include "io/graph_file.hpp"

#include <algorithm>
#include <set>
#include <unordered_set>

#include "core/settings.hpp"
#include "io/guess/header_guess.hpp"
#include "io/input_fault.hpp"
#include "io/label_text.hpp"
#include "io/missing_values.hpp"
#include "io/weight_style.hpp"

namespace rainbow {

std::uint32_t GraphFile::number_of(std::string_view attribute) {
  if (const auto found = numbers_.find(attribute); found != numbers_.end()) return found->second;
  attributes_.push_back(clean_text(attribute));
  defaults_.emplace_back();
  filled_.push_back(0);
  return numbers_.emplace(attribute, attributes_.size() - 1).first->second;
}

void GraphFile::set(std::string_view attribute, std::string_view value) {
  cells_.push_back({number_of(attribute), static_cast<std::uint32_t>(value.size()), text_.size()});
  text_ += value;
  if (!value.empty()) ++filled_[cells_.back().attribute];
}

void GraphFile::declare(std::string_view attribute, std::string_view default_value) {
  const std::uint32_t number = number_of(attribute);
  if (!default_value.empty()) defaults_[number] = default_value;
}

void GraphFile::name_nodes(const std::vector<std::pair<std::string, std::string>>& names) {
  std::set<std::string> taken;
  for (const auto& [id, name] : names) {
    const std::string label = clean_text(name);
    if (label.empty() || !taken.insert(label).second) return;
  }
  node_names_ = {names.begin(), names.end()};
}

Diagnostic GraphFile::listing(bool uncolored) const {
  constexpr std::size_t most_shown = 30;
  std::string text = "; the edges have";
  std::size_t filled = 0;
  for (std::size_t i = 0; i < attributes_.size() && filled < most_shown; ++i) {
    if (i < 2 || edges_with(i) > 0) text.append(filled++ > 0 ? ", " : " ").append(excerpt(attributes_[i]));
  }
  if (filled <= 2) return text + ", and nothing else";
  return text + ". Choose with " + setting("columns") +
         (uncolored ? " source,target[,WEIGHT]" : " source,target,COLOR[,WEIGHT]");
}

std::optional<std::size_t> GraphFile::find(const std::string& name) const {
  const std::vector<std::size_t> named = columns_named(attributes_, name);
  if (named.size() > 1) throw Error("several attributes are named " + excerpt(name) + listing());
  return named.empty() ? std::nullopt : std::optional(named[0]);
}

std::vector<std::size_t> GraphFile::given_attributes(const ReadOptions& options) const {
  std::vector<std::size_t> chosen;
  for (const std::string& name : options.columns) {
    const auto attribute = find(name);
    if (!attribute) throw Error("no attribute of the edges is named " + excerpt(name) + listing(options.uncolored));
    chosen.push_back(*attribute);
  }
  if (chosen[0] == chosen[1]) throw Error(setting("columns") + " gives one attribute for both endpoints");
  if (options.uncolored) chosen.insert(chosen.begin() + 2, chosen[0]);
  return chosen;
}

std::size_t GraphFile::usual_color() const {
  // Editors declare attributes that they never fill.
  std::optional<std::size_t> color;
  for (const std::string& name : color_names_) {
    if (color && edges_with(*color) > 0) break;
    if (const auto attribute = find(name); attribute && (!color || edges_with(*attribute) > 0)) color = attribute;
  }
  if (color) return *color;
  throw InputFault(0, "there is no color: no attribute of the edges is named color, label or layer" + listing(),
                   {uncolored_hint("if the edges have no colors")});
}

// Where there is no color, the source stands in its place.
std::vector<std::size_t> GraphFile::usual_attributes(bool uncolored, std::vector<Diagnostic>& warnings) const {
  const std::size_t color = uncolored ? 0 : usual_color();
  if (const auto weight = find("weight"); weight && edges_with(*weight) > 0) return {0, 1, color, *weight};
  for (std::size_t other = 2; other < attributes_.size(); ++other) {
    const std::string& name = attributes_[other];
    if (other == color || edges_with(other) == 0 || name == "id" || name == "key") continue;
    warnings.push_back("all weights are 1" + listing(uncolored));
    break;
  }
  return {0, 1, color};
}

// Only its edges give a node a side. One without any is put on the first.
void GraphFile::add_nodes(RowBuffer& rows, bool two_sided) const {
  std::unordered_set<std::string_view> with_side;
  for (const Cell& cell : cells_) {
    if (two_sided && cell.attribute < 2) with_side.insert(std::string_view(text_).substr(cell.offset, cell.size));
  }
  for (const std::string& id : nodes_) {
    const auto named = node_names_.find(id);
    const std::string label = clean_text(named == node_names_.end() ? id : named->second);
    if (!label.empty() && !with_side.contains(id)) rows.add_vertex(label, false);
  }
}

// The other usual colors that every edge has.
Hints GraphFile::other_colors(const std::vector<std::size_t>& chosen) const {
  Hints hints;
  for (const std::string& name : color_names_) {
    const auto attribute = find(name);
    if (!attribute || *attribute == chosen[2] || edges_with(*attribute) < edges_.size()) continue;
    std::vector<std::string> columns = {"source", "target", attributes_[*attribute]};
    if (chosen.size() == 4) columns.push_back(attributes_[chosen[3]]);
    hints.push_back(columns_hint("if " + excerpt(columns[2]) + " is the color", columns));
  }
  return hints;
}

void GraphFile::refuse_incomplete(const std::vector<std::size_t>& chosen, std::size_t role,
                                  std::string_view mark) const {
  const std::string name = excerpt(attributes_[chosen[role]]);
  Hints hints = role == 2 ? other_colors(chosen) : Hints();
  if (edges_with(chosen[role]) == 0) throw InputFault(0, name + " is empty in every edge" + listing(), hints);
  if (std::ranges::all_of(chosen, [&](std::size_t attribute) { return edges_with(attribute) > 0; }))
    hints.insert(hints.begin(), skip_incomplete_hint("edges"));
  throw InputFault(0, "the edge has no value for " + name + (mark.empty() ? "" : ", only " + excerpt(mark)), hints);
}

std::string_view GraphFile::value_of(std::size_t edge, std::size_t attribute) const {
  std::optional<std::string_view> value;
  for (std::size_t at = edges_[edge].first_cell;
       at < (edge + 1 < edges_.size() ? edges_[edge + 1].first_cell : cells_.size()); ++at) {
    if (cells_[at].attribute != attribute) continue;
    if (value) throw Error("the edge has two values for " + excerpt(attributes_[attribute]));
    value = std::string_view(text_).substr(cells_[at].offset, cells_[at].size);
  }
  if (attribute > 1 || node_names_.empty() || !value) return value.value_or(defaults_[attribute]);
  const auto named = node_names_.find(*value);
  if (named == node_names_.end())
    throw Error("the edge's " + attributes_[attribute] + " " + excerpt(*value) + " is no node of the file");
  return named->second;
}

Findings GraphFile::collect(const char* format, const ReadOptions& options, const Context& context,
                            RowCollector& collector) const {
  Findings findings;
  ReadReport& report = findings.report;
  report.format = format;
  report.rows = edges_.size();
  RowBuffer rows(collector.rules());
  if (edges_.empty()) {
    add_nodes(rows, false);
    collector.take(rows);
    return findings;
  }
  const std::vector<std::size_t> chosen =
      options.columns.empty() ? usual_attributes(options.uncolored, report.diagnostics) : given_attributes(options);
  for (const std::size_t attribute : chosen) report.columns.push_back(attributes_[attribute]);
  if (options.uncolored) report.columns[2].clear();
  // Other attributes as the endpoints make another graph, which the nodes say nothing about.
  if (chosen[0] + chosen[1] == 1) add_nodes(rows, collector.rules().two_sided);

  WeightStyle weights(options.decimal_mark);
  std::array<std::string, 4> scratch;
  std::array<std::string_view, 4> values;
  bool not_utf8 = false;
  for (std::size_t edge = 0; edge < edges_.size(); ++edge) {
    if (edge % 4096 == 4095) {
      context.check();
      collector.take(rows);
    }
    try {
      std::size_t role = 0;
      for (; role < chosen.size(); ++role) {
        values[role] = clean_text(value_of(edge, chosen[role]), scratch[role], not_utf8);
        if (values[role].empty() || is_missing(values[role], role == 3, options)) break;
      }
      if (role == chosen.size()) {
        rows.add(values[0], values[1], values[2],
                 role == 4 ? weights.parse(values[3], edges_[edge].line) : unit_weight);
      } else if (options.skip_incomplete) {
        ++report.incomplete;
        for (const std::size_t end : {0, 1}) {
          const std::string label = clean_text(value_of(edge, chosen[end]));
          if (!label.empty() && !is_missing(label, false, options)) rows.add_vertex(label, end == 1);
        }
      } else {
        refuse_incomplete(chosen, role, values[role]);
      }
    } catch (const Error& error) {
      throw InputFault::placed(error, edges_[edge].line);
    }
  }
  collector.take(rows);
  weights.check(',');
  if (not_utf8) report.diagnostics.emplace_back(not_utf8_warning());
  if (report.incomplete == report.rows) {
    const auto empty = std::ranges::find(chosen, 0, [&](std::size_t attribute) { return edges_with(attribute); });
    report.diagnostics.push_back((empty == chosen.end() ? "every edge lacks a value"
                                                        : excerpt(attributes_[*empty]) + " is empty in every edge") +
                                 ", so none is left" + listing());
  }
  return findings;
}

}  // namespace rainbow
