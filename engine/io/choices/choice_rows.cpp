#include "io/choices/choice_rows.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/instance_weights.hpp"
#include "core/table_storage.hpp"
#include "io/input_fault.hpp"
#include "io/label_text.hpp"

namespace rainbow {
namespace {

constexpr std::size_t most_labels_of_a_row = 1'000'000;

std::string_view without_outer_blanks(std::string_view text) {
  while (!text.empty() && (text.front() == ' ' || text.front() == '\t')) text.remove_prefix(1);
  while (!text.empty() && (text.back() == ' ' || text.back() == '\t')) text.remove_suffix(1);
  return text;
}

Moment parse_moment(std::string_view cell, const std::string& column, WeightStyle& numbers, std::uint64_t line) {
  if (cell.find(':') != std::string_view::npos || (cell.size() > 7 && cell[4] == '-')) {
    if (const std::optional<Moment> moment = parse_iso_moment(cell)) return *moment;
  }
  try {
    if (const Decimal number = numbers.parse(cell, line); !number.is_infinite() && !number.cut)
      return {number, MomentKind::number};
  } catch (const Error&) {  // NOLINT(bugprone-empty-catch): its message would speak of a weight
  }
  throw Error(
      fmt::format("column {} has {}, which is no time; write a number, or a date or time such as 2025-03-01, "
                  "2025-03-01T08:30 or 08:30",
                  excerpt(column), excerpt(cell)));
}

}  // namespace

std::optional<bool> parse_fixed(std::string_view cell, const std::string& column) {
  if (cell.empty()) return std::nullopt;
  const std::string word = lower_case(cell);
  if (word == "1" || word == "1.0" || word == "yes" || word == "true") return true;
  if (word == "0" || word == "0.0" || word == "no" || word == "false") return false;
  throw Error(fmt::format(
      "column {} has {}; a row is fixed by 1, yes or true, or by 0, no or false, and free if the cell is empty",
      excerpt(column), excerpt(cell)));
}

ChoiceRules::ChoiceRules(TableShape of_shape) : shape(std::move(of_shape)), is_split(shape.names.size()) {
  check_rounding(shape.round);
  const auto use = [&](std::size_t column, bool is_needed) {
    if (column >= shape.names.size()) throw Error(fmt::format("there is no column number {}", column));
    used_columns.push_back(column);
    if (is_needed) needed_columns.push_back(column);
  };
  for (const std::size_t column : shape.split) {
    use(column, false);
    is_split[column] = true;
  }
  for (const TableShape::Per& per : shape.per) {
    if (per.key.pools.empty() || per.budget.min > per.budget.max)
      throw Error("the key " + excerpt(per.key.name) + " needs a column, and a range that is not empty");
    keys.push_back(per.key);
  }
  if (shape.color) {
    use(*shape.color, true);
    if (is_split[*shape.color])
      throw Error("a row has one color, so column " + excerpt(shape.names[*shape.color]) + " cannot be split");
    keys.push_back({shape.names[*shape.color], {{*shape.color}}});
  }
  labeled_keys = keys.size();
  for (const TableShape::AtOnce& rule : shape.at_once) {
    keys.push_back(rule.key);
    use(rule.start, true);
    use(rule.end, true);
  }
  for (const TableKey& key : keys) {
    for (const std::vector<std::size_t>& pool : key.pools) {
      for (const std::size_t column : pool)
        use(column, pool.size() == 1 && column < is_split.size() && !is_split[column]);
    }
  }
  if (shape.weight) use(*shape.weight, true);
  if (shape.fixed) use(*shape.fixed, false);
  for (std::vector<std::size_t>* columns : {&used_columns, &needed_columns}) {
    std::ranges::sort(*columns);
    columns->erase(std::unique(columns->begin(), columns->end()), columns->end());
  }
}

ChoiceBuffer::ChoiceBuffer(const ChoiceRules& rules)
    : rules_(&rules), keys_(rules.keys.size()), moment_lines_(rules.shape.at_once.size()) {}

void ChoiceBuffer::clear() {
  for (Key& key : keys_) {
    key.mentions.clear();
    key.counts.clear();
  }
  size_ = 0;
  marks_.clear();
  weights_.clear();
  times_.clear();
  std::ranges::fill(moment_lines_, MomentLines());
}

void ChoiceBuffer::list_things(const std::vector<std::size_t>& pool, std::span<const std::string_view> cells,
                               std::vector<std::string_view>& things) const {
  things.clear();
  for (const std::size_t column : pool) {
    for (std::string_view rest = cells[column]; !rest.empty();) {
      const std::size_t end =
          rules_->is_split[column] ? std::min(rest.find(rules_->shape.separator), rest.size()) : rest.size();
      const std::string_view thing = rest.substr(0, end);
      if (const std::string_view label =
              rules_->is_split[column] && rules_->shape.separator == ';' ? without_outer_blanks(thing) : thing;
          !label.empty())
        things.push_back(label);
      rest.remove_prefix(std::min(end + 1, rest.size()));
    }
  }
  if (things.size() < 2) return;
  std::ranges::sort(things);
  things.erase(std::unique(things.begin(), things.end()), things.end());
}

void ChoiceBuffer::add_combinations(std::size_t pool, std::size_t pools, Labels& into) {
  if (pool == pools) return into.push_back(combination_, inline_key(combination_));
  const std::size_t length = combination_.size();
  for (const std::string_view thing : things_[pool]) {
    if (pool > 0) combination_ += label_joint;
    combination_ += thing;
    add_combinations(pool + 1, pools, into);
    combination_.resize(length);
  }
}

void ChoiceBuffer::add_labels(const TableKey& key, std::span<const std::string_view> cells, Key& into) {
  if (key.pools.empty()) return;
  std::size_t count = 1;
  if (const std::size_t column = key.pools[0].empty() ? 0 : key.pools[0][0];
      key.pools.size() == 1 && key.pools[0].size() == 1 && !rules_->is_split[column] && !cells[column].empty()) {
    into.mentions.push_back(cells[column], inline_key(cells[column]));
  } else {
    things_.resize(std::max(things_.size(), key.pools.size()));
    for (std::size_t pool = 0; pool < key.pools.size(); ++pool) {
      list_things(key.pools[pool], cells, things_[pool]);
      if ((count *= things_[pool].size()) > most_labels_of_a_row)
        throw Error(fmt::format("the row has more than {} labels of {}", most_labels_of_a_row, excerpt(key.name)));
    }
    add_combinations(0, key.pools.size(), into.mentions);
  }
  if (count == 1 && into.counts.empty()) return;
  into.counts.resize(size_, 1);
  into.counts.push_back(static_cast<std::uint32_t>(count));
}

ChoiceMark ChoiceBuffer::add_figures(std::span<const std::string_view> cells, WeightStyle& numbers,
                                     std::uint64_t line) {
  const TableShape& shape = rules_->shape;
  ChoiceMark mark = ChoiceMark::free;
  if (shape.fixed) {
    if (const std::optional<bool> fixed = parse_fixed(cells[*shape.fixed], shape.names[*shape.fixed]))
      mark = *fixed ? ChoiceMark::fixed_in : ChoiceMark::fixed_out;
  }
  for (const std::size_t column : rules_->needed_columns) {
    if (!cells[column].empty()) continue;
    const std::string cause = "column " + excerpt(shape.names[column]) + " has no value";
    if (mark == ChoiceMark::fixed_in) throw Error(cause + ", and the row must be chosen");
    if (!shape.skip_incomplete) throw InputFault(0, cause, {skip_incomplete_hint("rows")});
    weights_.resize(shape.weight ? size_ + 1 : 0, unit_weight);
    times_.resize(times_.size() + 2 * shape.at_once.size(), unit_weight);
    return ChoiceMark::incomplete;
  }
  for (std::size_t rule = 0; rule < shape.at_once.size(); ++rule) {
    const std::size_t from = shape.at_once[rule].start;
    const std::size_t to = shape.at_once[rule].end;
    const Moment start = parse_moment(cells[from], shape.names[from], numbers, line);
    const Moment end = parse_moment(cells[to], shape.names[to], numbers, line);
    if (start.kind != end.kind)
      throw Error(fmt::format("the start {} is {}, but the end {} is {}", excerpt(cells[from]), name(start.kind),
                              excerpt(cells[to]), name(end.kind)));
    if (is_lighter(end.value, start.value))
      throw Error(fmt::format(
          "the end {} in column {} is before the start {} in column {}{}", excerpt(cells[to]), excerpt(shape.names[to]),
          excerpt(cells[from]), excerpt(shape.names[from]),
          start.kind == MomentKind::time_of_day ? "; past midnight, write 25:30 for 01:30, or give dates" : ""));
    times_.insert(times_.end(), {start.value, end.value});
    if (std::uint64_t& first = moment_lines_[rule][static_cast<std::size_t>(start.kind)]; first == 0) first = line;
  }
  if (shape.weight) {
    const Decimal weight = weights_.emplace_back(numbers.parse(cells[*shape.weight], line));
    if (weight.is_infinite() && (weight.digits > 0) != shape.costs)
      throw Error(shape.costs
                      ? "a cost of -inf leaves no optimum; it is inf that forbids a row"
                      : "a weight of inf leaves no optimum; it forbids a row only as a cost, and otherwise -inf does");
    if (weight.is_infinite() && mark == ChoiceMark::fixed_in)
      throw Error("the row must be chosen, but its infinite weight forbids it");
    if (weight.is_infinite()) return ChoiceMark::forbidden;
  }
  return mark;
}

void ChoiceBuffer::add(std::span<const std::string_view> cells, WeightStyle& numbers, std::uint64_t line) {
  if (const ChoiceMark mark = add_figures(cells, numbers, line); mark != ChoiceMark::free || !marks_.empty()) {
    marks_.resize(size_, ChoiceMark::free);
    marks_.push_back(mark);
  }
  for (std::size_t key = 0; key < keys_.size(); ++key) add_labels(rules_->keys[key], cells, keys_[key]);
  ++size_;
}

ChoiceBatch ChoiceCollector::seal(const ChoiceBuffer& rows) {
  const auto kept = [&]<class Value>(const Buffer<Value>& values) {
    const std::span<Value> copy = figure_pool_.take<Value>(values.size());
    std::ranges::copy(values, copy.begin());
    return copy;
  };
  ChoiceBatch batch{{}, rows.size_, kept(rows.marks_), kept(rows.weights_), kept(rows.times_), rows.moment_lines_};
  for (std::size_t key = 0; key < rows.keys_.size(); ++key)
    batch.keys.push_back(
        {partition_mentions(rows.keys_[key].mentions, label_pools_[key]), kept(rows.keys_[key].counts)});
  return batch;
}

void ChoiceCollector::append(const ChoiceBatch& batch, std::uint64_t lines_before) {
  if ((rows_ += batch.size) > max_edges)
    throw Error(fmt::format("there are more rows than the limit of {}", max_edges));
  for (std::size_t rule = 0; rule < moment_lines_.size(); ++rule) {
    std::vector<std::pair<std::uint64_t, MomentKind>> seen;
    for (std::size_t kind = 0; kind < moment_lines_[rule].size(); ++kind) {
      std::uint64_t& first = moment_lines_[rule][kind];
      if (first == 0 && batch.moment_lines[rule][kind] > 0) first = lines_before + batch.moment_lines[rule][kind];
      if (first > 0) seen.emplace_back(first, static_cast<MomentKind>(kind));
    }
    std::ranges::sort(seen);
    if (seen.size() > 1)
      throw InputFault(seen[1].first, fmt::format("column {} has {}, but the rows above have {}",
                                                  excerpt(rules_.shape.names[rules_.shape.at_once[rule].start]),
                                                  name(seen[1].second), name(seen[0].second)));
  }
  if (batch.size > 0) batches_.push_back(batch);
}

}  // namespace rainbow
