// Each unit is routed along a shortest augmenting path. Where there is none, the search has seen a set that is short.
#include "matching/capacitated/shortage.hpp"

#include <algorithm>
#include <cassert>
#include <map>
#include <utility>

#include "core/bits.hpp"

namespace rainbow {
namespace {

class SupplyFlow {
 public:
  SupplyFlow(const SupplyNetwork& network, const Context& context)
      : network_(network),
        context_(context),
        left_(network.stocks),
        used_(network.links.size()),
        needy_(network.needs.size()),
        suppliers_(network.stocks.size()) {
    for (std::uint32_t link = 0; link < network.links.size(); ++link) {
      needy_[network.links[link].needy].links.push_back(link);
      suppliers_[network.links[link].supplier].links.push_back(link);
    }
  }

  // Says whether one more unit reached it.
  bool serve(std::uint32_t start) {
    ++search_;
    reached_.assign(1, start);
    reach(needy_[start], none);
    for (std::size_t at = 0; at < reached_.size(); ++at) {
      context_.check_at(++steps_);
      for (const std::uint32_t link : needy_[reached_[at]].links) {
        const std::uint32_t supplier = network_.links[link].supplier;
        if (used_[link] || !reach(suppliers_[supplier], link)) continue;
        if (left_[supplier] > 0) {
          augment(supplier);
          return true;
        }
        for (const std::uint32_t back : suppliers_[supplier].links) {
          if (used_[back] && reach(needy_[network_.links[back].needy], back))
            reached_.push_back(network_.links[back].needy);
        }
      }
    }
    return false;
  }

  // After a unit has failed.
  [[nodiscard]] Shortage shortage() const {
    Shortage result{reached_, {}};
    std::ranges::sort(result.needy);
    std::map<std::uint32_t, std::uint32_t> links_to;
    for (const std::uint32_t needy : reached_) {
      result.need += network_.needs[needy];
      for (const std::uint32_t link : needy_[needy].links) ++links_to[network_.links[link].supplier];
    }
    for (const auto& [supplier, links] : links_to) {
      result.suppliers.push_back(supplier);
      result.supply += std::min(links, network_.stocks[supplier]);
    }
    assert(result.supply < result.need);
    return result;
  }

 private:
  struct Node {
    std::vector<std::uint32_t> links;
    std::uint64_t search = 0;  // the last that reached it
    std::uint32_t by = none;   // the link that it came by
  };

  bool reach(Node& node, std::uint32_t link) const {
    if (std::exchange(node.search, search_) == search_) return false;
    node.by = link;
    return true;
  }

  void augment(std::uint32_t supplier) {
    --left_[supplier];
    for (std::uint32_t link = suppliers_[supplier].by;; link = suppliers_[network_.links[link].supplier].by) {
      used_[link] = true;
      link = needy_[network_.links[link].needy].by;
      if (link == none) return;
      used_[link] = false;
    }
  }

  const SupplyNetwork& network_;
  const Context& context_;
  std::vector<std::uint32_t> left_;  // by supplier
  std::vector<bool> used_;           // by link
  std::vector<Node> needy_;
  std::vector<Node> suppliers_;
  std::vector<std::uint32_t> reached_;
  std::uint64_t search_ = 0;
  std::uint64_t steps_ = 0;
};

}  // namespace

std::optional<Shortage> find_shortage(const SupplyNetwork& network, const Context& context) {
  SupplyFlow flow(network, context);
  for (std::uint32_t needy = 0; needy < network.needs.size(); ++needy) {
    for (std::uint32_t unit = 0; unit < network.needs[needy]; ++unit) {
      if (!flow.serve(needy)) return flow.shortage();
    }
  }
  return std::nullopt;
}

}  // namespace rainbow
