// Hall's condition, with capacities: a set that needs more than all its suppliers can give it.
#pragma once

#include <optional>
#include <vector>

#include "core/context.hpp"

namespace rainbow {

struct SupplyNetwork {
  // It carries one unit.
  struct Link {
    std::uint32_t needy;
    std::uint32_t supplier;
  };

  std::vector<std::uint32_t> needs;
  std::vector<std::uint32_t> stocks;  // by supplier
  std::vector<Link> links;
};

struct Shortage {
  std::vector<std::uint32_t> needy;      // ascending
  std::vector<std::uint32_t> suppliers;  // all that they have links to, ascending
  std::uint64_t need = 0;
  std::uint64_t supply = 0;  // each supplier's stock or its links to them, whichever is less
};

// Nothing if every need can be met. May throw Stopped.
[[nodiscard]] std::optional<Shortage> find_shortage(const SupplyNetwork& network, const Context& context);

}  // namespace rainbow
