// Reads the TOML of a sweep. This is the only file that includes toml++.
#include "bench/sweep/sweep_file.hpp"

#include "rainbow/io.hpp"
#include "rainbow/text.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "rainbow/instance.hpp"

namespace rainbow::bench {
namespace {

TablePlace place_of(const toml::table& table, const std::string& path) {
  TablePlace place{path, table.source().begin.line, {}};
  for (const auto& [key, node] : table) place.key_lines[std::string(key.str())] = node.source().begin.line;
  return place;
}

// A list inside an axis is one value, with `mark` between its items.
std::string axis_value(const toml::node& node, const std::string& key, const TablePlace& place, char mark = ',') {
  if (const auto* text = node.as_string()) {
    if (text->get().find('\0') != std::string::npos) place.refuse(key, key + " holds a null character");
    return text->get();
  }
  if (const auto* integer = node.as_integer()) return std::to_string(integer->get());
  if (const auto* real = node.as_floating_point()) return fmt::format("{}", real->get());
  if (const auto* truth = node.as_boolean()) return truth->get() ? "true" : "false";
  if (!node.is_array()) place.refuse(key, key + " must be text, a number, true, false, or a list of those");
  std::string joined;
  for (const toml::node& item : *node.as_array())
    joined.append(joined.empty() ? 0 : 1, mark).append(axis_value(item, key, place));
  return joined;
}

// Rules on different columns in a plain list were most likely meant to hold together.
void refuse_unlike_rules(const std::vector<std::string>& rules, const std::string& key, const TablePlace& place) {
  const auto columns = [&](const std::string& rule) {
    return key == "at_once" && rule.find('=') == std::string::npos ? "" : rule.substr(0, rule.rfind('='));
  };
  if (std::ranges::all_of(rules, [&](const std::string& rule) { return columns(rule) == columns(rules[0]); })) return;
  place.refuse(
      key,
      fmt::format(
          R"(a list is an axis; write {0} = [["{1}", "{2}"]] for both at once, or {0} = [["{1}"], ["{2}"]] for each in turn)",
          key, rules[0], rules[1]));
}

void multiply_out(const toml::table& table, const std::string& path, bool is_of_instances,
                  std::vector<SweepEntry>& all) {
  const auto place = std::make_shared<const TablePlace>(place_of(table, path));
  std::map<std::string, std::vector<std::string>> axes;
  std::vector<std::string> command;
  std::uint64_t count = 1;
  std::vector<std::pair<std::string, const toml::node*>> keys;
  for (const auto& [name, node] : table) {
    if (name.str() != "env" || !node.is_table()) {
      keys.emplace_back(name.str(), &node);
      continue;
    }
    for (const auto& [variable, value] : *node.as_table()) {
      if (variable.empty() || variable.str().find_first_of(std::string_view("=\0", 2)) != std::string_view::npos)
        place->refuse("env", fmt::format("'{}' cannot be the name of a variable", variable.str()));
      keys.emplace_back(std::string(env_prefix).append(variable.str()), &value);
    }
  }
  for (const auto& [key, value] : keys) {
    const toml::node& node = *value;
    std::vector<std::string>& values = key == "command" ? command : axes[key];
    const bool is_repeatable = is_of_instances && std::ranges::count(repeatable_keys, key) > 0;
    if (const auto* list = node.as_array()) {
      for (const toml::node& item : *list) {
        if (key == "command" && item.is_array()) place->refuse(key, "command is one list of words, and not an axis");
        values.push_back(axis_value(item, key, *place, is_repeatable ? repeat_mark : ','));
      }
      if (is_repeatable && !list->is_homogeneous(toml::node_type::array)) refuse_unlike_rules(values, key, *place);
    } else if (key == "command") {
      place->refuse(key, R"(command must be a list of words, such as ["python3", "solver.py", "{instance}"])");
    } else {
      values.push_back(axis_value(node, key, *place));
    }
    if (values.empty()) place->refuse(key, key + " is an empty list");
    if (key != "command") count *= values.size();
    if (all.size() + count > max_sweep_runs)
      place->refuse(key, fmt::format("the sweep passes the limit of {} runs; split it", max_sweep_runs));
  }
  for (std::uint64_t number = 0; number < count; ++number) {
    SweepEntry entry{{}, command, place};
    std::uint64_t stride = count;
    for (const auto& [key, values] : axes) {
      stride /= values.size();
      entry.settings[key] = values[number / stride % values.size()];
    }
    all.push_back(std::move(entry));
  }
}

void take_top_key(const std::string& key, const toml::node& node, const TablePlace& place, SweepFile& file) {
  if (key == "name") {
    if (!node.is_string()) place.refuse(key, "name must be text");
    file.name = node.as_string()->get();
  } else if (key == "repetitions") {
    const std::int64_t count = node.is_integer() ? node.as_integer()->get() : 0;
    if (count < 1 || count > static_cast<std::int64_t>(max_sweep_runs))
      place.refuse(key, fmt::format("repetitions must be a whole number from 1 to {}", max_sweep_runs));
    file.repetitions = static_cast<std::uint32_t>(count);
  } else if (key == "time_limit") {
    file.time_limit = node.is_number() ? node.value_or(0.0) : 0;
    if (!std::isfinite(file.time_limit) || file.time_limit <= 0)
      place.refuse(key, "time_limit must be a positive number of seconds");
  } else if (key == "memory_limit") {
    file.memory_limit = node.is_string() ? size_in_bytes(node.as_string()->get()) : 0;
    if (file.memory_limit == 0) place.refuse(key, R"(memory_limit must be a size such as "4GiB" or "500MB")");
  } else if (key == "instances" || key == "runs") {
    if (!node.is_array_of_tables()) place.refuse(key, fmt::format("write each table of {0} under [[{0}]]", key));
    for (const toml::node& table : *node.as_array())
      multiply_out(*table.as_table(), file.path, key == "instances", key == "runs" ? file.runs : file.instances);
  } else {
    place.refuse(
        key, fmt::format("unknown key '{}'; use name, repetitions, time_limit, memory_limit, instances, runs", key));
  }
}

}  // namespace

void TablePlace::refuse(const std::string& key, const std::string& cause) const {
  auto found = key_lines.find(key);
  std::string word;
  for (const char c : cause + ' ') {
    if (std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_') {
      word += c;
      continue;
    }
    if (found == key_lines.end()) found = key_lines.find(word);
    word.clear();
  }
  throw Error(fmt::format("{}, line {}: {}", path, found == key_lines.end() ? line : found->second, cause));
}

SweepFile read_sweep_file(const std::string& path) {
  // Line by line, so that neither an old line end nor a comment saved in a code page spoils the file.
  const std::string saved = read_text_file(path, std::size_t{64} << 20);
  std::string text;
  for (std::string_view rest = saved; !rest.empty(); rest = after_first_line(rest)) {
    const std::string_view line = first_line(rest);
    text.append(line.starts_with('#') ? normalize_label(line) : std::string(line)).append("\n");
  }
  toml::table root;
  try {
    root = toml::parse(text, path);
  } catch (const toml::parse_error& error) {
    throw Error(fmt::format("{}, line {}: {}", path, error.source().begin.line, error.description()));
  }
  SweepFile file;
  file.path = path;
  file.directory = std::filesystem::canonical(std::filesystem::absolute(path).parent_path());
  file.name = std::filesystem::path(path).stem();
  const TablePlace place = place_of(root, path);
  for (const auto& [key, node] : root) take_top_key(std::string(key.str()), node, place, file);
  if (file.instances.empty()) throw Error(path + ": there is no [[instances]] table");
  if (file.runs.empty()) throw Error(path + ": there is no [[runs]] table");
  return file;
}

}  // namespace rainbow::bench
