// A streaming parse, which keeps numbers as text: a double would round weights, and a document tree of a million
// edges would dwarf the instance. This is the only file that includes nlohmann-json.
#include "cli/result_reader.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <map>
#include <nlohmann/json.hpp>
#include <unordered_map>

#include "cli/options.hpp"
#include "cli/results.hpp"
#include "cli/text.hpp"
#include "rainbow/io.hpp"

namespace rainbow::cli {
namespace {

// Waits in short steps, so that a silent pipe cannot outlast the limits.
std::string read_result_bytes(const std::string& path, const LimitWatch& watch) {
  const struct File {
    int descriptor;
    ~File() {
      if (descriptor > STDIN_FILENO) close(descriptor);
    }
  } file{path == "-" ? STDIN_FILENO : open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC)};
  if (file.descriptor < 0) throw Error(std::strerror(errno));
  std::string bytes;
  std::vector<char> chunk(1 << 16);
  while (true) {
    watch.check();
    pollfd waiting = {file.descriptor, POLLIN, 0};
    if (poll(&waiting, 1, 50) <= 0) continue;
    const ssize_t size = read(file.descriptor, chunk.data(), chunk.size());
    if (size == 0) return bytes;
    if (size > 0) bytes.append(chunk.data(), static_cast<std::size_t>(size));
    if (size < 0 && errno != EINTR && errno != EAGAIN) throw Error(std::strerror(errno));
  }
}

enum class JsonKind { number, string, array, object, null, other };

struct JsonField {
  JsonKind kind;
  std::string text;
};

using JsonFields = std::map<std::string, JsonField>;

// A number serves as a label too, since other programs write numeric labels without quotes.
std::optional<std::string> optional_field(const JsonFields& fields, const char* key, JsonKind kind) {
  const auto found = fields.find(key);
  if (found == fields.end()) return std::nullopt;
  if (found->second.kind != kind && (kind != JsonKind::string || found->second.kind != JsonKind::number)) {
    constexpr std::array kinds = {"a number", "text", "a list"};
    throw Error(fmt::format("\"{}\" is not {}", key, kinds.at(static_cast<std::size_t>(kind))));
  }
  return found->second.text;
}

std::string required_field(const JsonFields& fields, const char* key, JsonKind kind) {
  if (auto text = optional_field(fields, key, kind)) return *std::move(text);
  throw Error(fmt::format("\"{}\" is missing", key));
}

// The parser refuses a number that its own type cannot hold, and a sum of doubles may be past the largest.
using WideJson =
    nlohmann::basic_json<std::map, std::vector, std::string, bool, std::int64_t, std::uint64_t, long double>;

// Collects the top-level keys and the items of "matching", "chosen", "deleted" and "forbidden", and passes over the
// rest.
class ResultEvents final : public nlohmann::json_sax<WideJson> {
 public:
  explicit ResultEvents(const LimitWatch& watch) : watch_(watch) {}

  bool null() override { return take(JsonKind::null); }
  bool boolean(bool) override { return take(JsonKind::other); }
  bool binary(binary_t&) override { return take(JsonKind::other); }
  bool number_integer(number_integer_t value) override { return take(JsonKind::number, std::to_string(value)); }
  bool number_unsigned(number_unsigned_t value) override { return take(JsonKind::number, std::to_string(value)); }
  bool number_float(number_float_t, const string_t& text) override { return take(JsonKind::number, text); }
  bool string(string_t& text) override { return take(JsonKind::string, text); }
  bool start_object(std::size_t) override { return descend(JsonKind::object); }
  bool start_array(std::size_t) override { return descend(JsonKind::array); }
  bool end_object() override { return ascend(); }
  bool end_array() override { return ascend(); }
  bool key(string_t& text) override {
    (depth_ == 1 ? top_key_ : inner_key_) = text;
    return true;
  }
  bool parse_error(std::size_t, const std::string&, const WideJson::exception& error) override {
    const std::string_view message = error.what();
    throw Error("not JSON: " + printable(message.substr(message.find(' ') + 1, 200)));
  }

  JsonFields fields;
  std::vector<ClaimedEdge> edges;
  std::vector<std::uint64_t> chosen;  // from 0
  std::vector<std::string> deleted;
  std::vector<SmallGraph> forbidden;

 private:
  bool take(JsonKind kind, std::string text = {}) {
    if (++steps_ % 4096 == 0) watch_.check();
    if (depth_ == 0 && kind != JsonKind::object) throw Error("not a JSON object");
    if (depth_ == 1) {
      store(fields, top_key_, {kind, std::move(text)});
    } else if (depth_ == 2 && top_key_ == "deleted") {
      if (kind != JsonKind::string && kind != JsonKind::number) throw Error("\"deleted\" must list color labels");
      deleted.push_back(std::move(text));
    } else if (depth_ == 2 && top_key_ == "chosen") {
      const auto position = kind == JsonKind::number ? parse_number<std::uint64_t>(text) : std::nullopt;
      if (!position || *position == 0) throw Error("\"chosen\" must list positions of rows, from 1");
      chosen.push_back(*position - 1);
    } else if (depth_ == 2 && top_key_ == "forbidden") {
      if (kind != JsonKind::string) throw Error("\"forbidden\" must list graphs in graph6");
      for (const SmallGraph& graph : parse_graph6(text, fmt::format("forbidden graph {}", forbidden.size() + 1)))
        forbidden.push_back(graph);
    } else if (depth_ == 2 && top_key_ == "matching") {
      if (kind != JsonKind::object) throw Error("\"matching\" must list objects with u, v, color and weight");
    } else if (depth_ == 3 && top_key_ == "matching") {
      store(edge_, inner_key_, {kind, std::move(text)});
    }
    return true;
  }

  static void store(JsonFields& object, const std::string& key, JsonField field) {
    if (!object.emplace(key, std::move(field)).second) throw Error(fmt::format("\"{}\" appears twice", printable(key)));
  }

  bool descend(JsonKind kind) {
    take(kind);
    ++depth_;
    return true;
  }

  bool ascend() {
    if (--depth_ != 2 || top_key_ != "matching") return true;
    try {
      edges.push_back({required_field(edge_, "u", JsonKind::string), required_field(edge_, "v", JsonKind::string),
                       required_field(edge_, "color", JsonKind::string),
                       required_field(edge_, "weight", JsonKind::number)});
    } catch (const Error& error) {
      throw Error(fmt::format("edge {} of the matching: {}", edges.size() + 1, error.what()));
    }
    edge_.clear();
    return true;
  }

  const LimitWatch& watch_;
  std::uint64_t steps_ = 0;
  std::size_t depth_ = 0;
  std::string top_key_;
  std::string inner_key_;
  JsonFields edge_;
};

// Undoes as_utf8() for the labels of one kind of id.
template <class Id>
class RawLabels {
 public:
  RawLabels(const Instance& instance, std::uint32_t count) {
    for (std::uint32_t i = 0; i < count; ++i) {
      const std::string_view label = instance.label(Id{i});
      if (std::string text = as_utf8(label); text != label) raw_.emplace(std::move(text), label);
    }
  }

  void restore(std::string& text) const {
    if (const auto found = raw_.find(text); found != raw_.end()) text = found->second;
  }

 private:
  std::unordered_map<std::string, std::string_view> raw_;
};

Status claimed_status(const JsonFields& fields) {
  const std::string status = optional_field(fields, "status", JsonKind::string).value_or("limit");
  if (status == "feasible") return Status::limit;  // A heuristic's result claims no more than a stopped one.
  for (const Status known :
       {Status::optimal, Status::limit, Status::yes, Status::no, Status::within_gap, Status::infeasible})
    if (status == name(known)) return known;
  throw Error(fmt::format("'{}' is not a status", printable(status)));
}

bool lacks_matching(const ResultEvents& events) {
  const Status status = claimed_status(events.fields);
  const bool is_empty = events.edges.empty() && events.chosen.empty();
  if (status == Status::infeasible && !is_empty) throw Error("the status is infeasible, but there is a matching");
  const auto value = events.fields.find("value");
  const bool no_value = value != events.fields.end() && value->second.kind == JsonKind::null;
  return status == Status::infeasible || (status == Status::limit && no_value && is_empty);
}

MatchingClaim matching_claim(ResultEvents& events, const Instance& instance) {
  if (events.fields.contains(instance.is_table() ? "matching" : "chosen"))
    throw Error(instance.is_table()
                    ? "it is a result for a graph, but FILE is read as a table of choices"
                    : "it is a result for a table of choices; give the --per and other options that solve had");
  required_field(events.fields, instance.is_table() ? "chosen" : "matching", JsonKind::array);
  const RawLabels<VertexId> vertices(instance, events.edges.empty() ? 0 : instance.vertex_count());
  const RawLabels<ColorId> colors(instance, events.edges.empty() ? 0 : instance.color_count());
  for (ClaimedEdge& edge : events.edges) {
    vertices.restore(edge.u);
    vertices.restore(edge.v);
    colors.restore(edge.color);
  }
  MatchingClaim claim;
  claim.edges = std::move(events.edges);
  claim.chosen = std::move(events.chosen);
  claim.value = required_field(events.fields, "value", JsonKind::number);
  if (const auto bound = events.fields.find("bound");
      bound == events.fields.end() || bound->second.kind != JsonKind::null)
    claim.bound = optional_field(events.fields, "bound", JsonKind::number);
  claim.optimal = claimed_status(events.fields) == Status::optimal;
  return claim;
}

DeletionClaim deletion_claim(ResultEvents& events, const Instance& instance, std::optional<GraphClass> graph_class) {
  required_field(events.fields, "deleted", JsonKind::array);
  auto text = optional_field(events.fields, "class", JsonKind::string);
  if (optional_field(events.fields, "forbidden", JsonKind::array)) {
    if (text && text != forbidden_class_name)
      throw Error(fmt::format("it lists forbidden graphs, but its class is {}", printable(*text)));
    text = forbidden_class_name;
  }
  if (text) {
    const auto named = parse_graph_class(*text);
    if (!named && text != forbidden_class_name) throw Error(fmt::format("'{}' is not a class", printable(*text)));
    if (!named && events.forbidden.empty()) throw Error("\"forbidden\" must list at least one graph");
    if (graph_class && graph_class != named)
      throw Error(fmt::format("its class is {}, but --class says {}", *text, name(*graph_class)));
    graph_class = named;
  }
  const RawLabels<ColorId> colors(instance, instance.color_count());
  for (std::string& label : events.deleted) colors.restore(label);
  DeletionClaim claim;
  claim.graph_class = graph_class.value_or(GraphClass::chordal);
  claim.forbidden = std::move(events.forbidden);
  claim.deleted = std::move(events.deleted);
  claim.kappa = required_field(events.fields, "kappa", JsonKind::number);
  claim.lower_bound = optional_field(events.fields, "lower_bound", JsonKind::number);
  claim.optimal = claimed_status(events.fields) == Status::optimal;
  return claim;
}

std::optional<std::uint32_t> claimed_count(const JsonFields& fields, const char* key) {
  const auto text = optional_field(fields, key, JsonKind::number);
  try {
    return text ? std::optional(static_cast<std::uint32_t>(parse_count(*text, 0, UINT32_MAX))) : std::nullopt;
  } catch (const Error& error) {
    throw Error(fmt::format("\"{}\": {}", key, error.what()));
  }
}

// A figure that is null, or of another kind, claims nothing.
bool has_number(const JsonFields& fields, const char* key) {
  const auto found = fields.find(key);
  return found != fields.end() && found->second.kind == JsonKind::number;
}

SolveClaim solve_claim(ResultEvents& events, const Instance& instance) {
  SolveClaim claim;
  ProofClaim& figures = claim.figures;
  const Status status = claimed_status(events.fields);
  if (has_number(events.fields, "bound")) figures.bound = events.fields.at("bound").text;
  if (has_number(events.fields, "size_bound")) figures.size_bound = claimed_count(events.fields, "size_bound");
  if (!lacks_matching(events)) {
    const MatchingClaim& matching = claim.matching.emplace(matching_claim(events, instance));
    figures.value = matching.value;
    figures.size = static_cast<std::uint32_t>(matching.edges.size() + matching.chosen.size());
  }
  figures.take_status(status);
  return claim;
}

}  // namespace

Claim parse_claim(const std::string& json, const Instance& instance, std::optional<GraphClass> graph_class,
                  const Limits& limits) {
  const LimitWatch watch(limits);
  ResultEvents events(watch);
  WideJson::sax_parse(json, &events);
  if (lacks_matching(events) || events.fields.contains("matching") || events.fields.contains("chosen"))
    return solve_claim(events, instance);
  if (events.fields.contains("deleted"))
    return KappaClaim{deletion_claim(events, instance, graph_class), claimed_status(events.fields),
                      claimed_count(events.fields, "at_most")};
  throw Error(R"(there is neither "matching" nor "deleted"; give what solve or kappa prints with --json)");
}

Claim read_claim(const std::string& path, const Instance& instance, std::optional<GraphClass> graph_class,
                 const Limits& limits) {
  const LimitWatch watch(limits);
  try {
    return parse_claim(read_result_bytes(path, watch), instance, graph_class, limits);
  } catch (const Error& error) {
    throw Error((path == "-" ? "standard input" : path) + ": " + error.diagnostic());
  }
}

}  // namespace rainbow::cli
