#include "io/graph_file.hpp"

#include <algorithm>
#include <set>

#include "io/header_guess.hpp"
#include "io/input_fault.hpp"
#include "io/label_text.hpp"
#include "io/weight_style.hpp"

namespace rainbow {

std::uint32_t GraphFile::number_of(std::string_view attribute) {
  if (const auto found = numbers_.find(attribute); found != numbers_.end()) return found->second;
  attributes_.push_back(clean_text(attribute));
  defaults_.emplace_back();
  return numbers_.emplace(attribute, attributes_.size() - 1).first->second;
}

void GraphFile::set(std::string_view attribute, std::string_view value) {
  cells_.push_back({number_of(attribute), static_cast<std::uint32_t>(value.size()), text_.size()});
  text_ += value;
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

std::vector<std::size_t> GraphFile::chosen_attributes(const ReadOptions& options,
                                                      std::vector<std::string>& warnings) const {
  std::string listing = "; the edges have";
  for (std::size_t i = 0; i < std::min<std::size_t>(attributes_.size(), 30); ++i)
    listing.append(i > 0 ? ", " : " ").append(excerpt(attributes_[i]));
  listing += ". Choose with --columns source,target,COLOR[,WEIGHT]";
  const auto find = [&](const std::string& name) -> std::optional<std::size_t> {
    const std::vector<std::size_t> named = columns_named(attributes_, name);
    if (named.size() > 1) throw Error("several attributes are named " + excerpt(name) + listing);
    return named.empty() ? std::nullopt : std::optional(named[0]);
  };
  std::vector<std::size_t> chosen;
  for (const std::string& name : options.columns) {
    const auto attribute = find(name);
    if (!attribute) throw Error("no attribute of the edges is named " + excerpt(name) + listing);
    chosen.push_back(*attribute);
  }
  if (!chosen.empty() && chosen[0] == chosen[1]) throw Error("--columns gives one attribute for both endpoints");
  if (!chosen.empty()) return chosen;

  chosen = {0, 1};
  for (const char* name : {"color", "colour", "label", "layer"}) {
    if (const auto attribute = chosen.size() == 2 ? find(name) : std::nullopt) chosen.push_back(*attribute);
  }
  if (chosen.size() == 2) throw Error("no attribute of the edges is named color, label or layer" + listing);
  if (const auto weight = find("weight")) {
    chosen.push_back(*weight);
  } else if (attributes_.size() > 3U + numbers_.count("id") + numbers_.count("key")) {
    warnings.push_back("all weights are 1" + listing);
  }
  return chosen;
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

ReadReport GraphFile::collect(const char* format, const ReadOptions& options, const Budget& budget,
                              RowCollector& collector) const {
  ReadReport report;
  report.format = format;
  report.rows = edges_.size();
  if (edges_.empty()) return report;
  const std::vector<std::size_t> chosen = chosen_attributes(options, report.warnings);
  for (const std::size_t attribute : chosen) report.columns.push_back(attributes_[attribute]);

  RowBuffer rows(options.two_sided);
  WeightStyle weights(options.decimal_mark);
  std::array<std::string, 4> scratch;
  std::array<std::string_view, 4> values;
  bool not_utf8 = false;
  for (std::size_t edge = 0; edge < edges_.size(); ++edge) {
    if (edge % 4096 == 4095) {
      budget.check();
      collector.append(collector.seal(rows));
      rows.clear();
    }
    try {
      std::size_t role = 0;
      while (role < chosen.size() &&
             !(values[role] = clean_text(value_of(edge, chosen[role]), scratch[role], not_utf8)).empty())
        ++role;
      if (role == chosen.size()) {
        rows.add(values[0], values[1], values[2],
                 role == 4 ? weights.parse(values[3], edges_[edge].line) : unit_weight);
      } else if (options.skip_incomplete) {
        ++report.incomplete;
      } else {
        throw Error("the edge has no value for " + excerpt(report.columns[role]) +
                    "; --skip-incomplete drops such edges");
      }
    } catch (const Error& error) {
      throw InputFault(edges_[edge].line, error.what());
    }
  }
  collector.append(collector.seal(rows));
  weights.check(',');
  if (not_utf8) report.warnings.emplace_back(not_utf8_warning);
  return report;
}

}  // namespace rainbow
