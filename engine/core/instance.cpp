#include "rainbow/instance.hpp"

#include <algorithm>
#include <utility>

#include "core/instance_storage.hpp"

namespace rainbow {

Instance::Instance() : Instance(std::make_shared<const InstanceStorage>()) {}

Instance::Instance(std::shared_ptr<const InstanceStorage> storage)
    : storage_(std::move(storage)),
      edges_(storage_->graph->edges),
      weights_(storage_->weights),
      color_start_(storage_->graph->color_start),
      vertex_start_(storage_->graph->vertex_start),
      incidences_(storage_->graph->incidences) {}

std::uint32_t Instance::isolated_vertex_count() const {
  return storage_->graph->isolated_labels[0].size() + storage_->graph->isolated_labels[1].size();
}

int Instance::decimals() const { return storage_->decimals; }

std::optional<Rounding> Instance::rounding() const { return storage_->rounding; }

std::string_view Instance::label(VertexId id) const {
  const bool isolated = index(id) >= vertex_count();
  const auto& [first, second] = isolated ? storage_->graph->isolated_labels : storage_->graph->vertex_labels;
  const std::uint32_t number = index(id) - (isolated ? vertex_count() : 0);
  return number < first.size() ? first[number] : second[number - first.size()];
}

std::string_view Instance::label(ColorId id) const { return storage_->graph->color_labels[index(id)]; }

bool Instance::two_sided() const { return storage_->graph->two_sided; }

bool Instance::on_second_side(VertexId id) const {
  return index(id) < vertex_count() ? index(id) >= storage_->graph->vertex_labels[0].size()
                                    : index(id) - vertex_count() >= storage_->graph->isolated_labels[0].size();
}

std::string format_weight(Weight weight, int decimals) {
  if (weight == 0) return "0";
  for (; decimals > 0 && weight % 10 == 0; --decimals) weight /= 10;
  const auto bits = static_cast<std::uint64_t>(weight);
  std::string text = std::to_string(weight < 0 ? 0 - bits : bits);
  if (decimals > 0) {
    const auto places = static_cast<std::size_t>(decimals);
    if (text.size() <= places) text.insert(0, places + 1 - text.size(), '0');
    text.insert(text.size() - places, 1, '.');
  } else {
    text.append(static_cast<std::size_t>(-std::int64_t{decimals}), '0');
  }
  return weight < 0 ? "-" + text : text;
}

std::string rounding_error(const Instance& instance, std::optional<std::uint32_t> most_edges) {
  const std::optional<Rounding> rounding = instance.rounding();
  if (!rounding) return "0";
  // Each changed edge of a matching is off by at most half of the last decimal.
  const Weight edges = std::min(
      rounding->changed, most_edges.value_or(std::min(instance.color_count(),
                                                      instance.is_table() ? max_edges : instance.vertex_count() / 2)));
  return format_weight(5 * edges, rounding->decimals + 1);
}

}  // namespace rainbow
