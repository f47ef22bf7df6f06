// The family `tracks`: data association over three scans. The first two scans are the vertices, and the third the
// colors.
#include <array>
#include <cmath>
#include <numbers>

#include "generators/draft.hpp"
#include "generators/point.hpp"

namespace rainbow {
namespace {

// A target moves no further between two scans. The others are standard deviations.
constexpr std::int64_t reach = 1000;
constexpr std::int64_t usual_speed = 300;
constexpr std::int64_t usual_error = 100;
// A track scores the first, less the others times its squared bend and its squared speed, as shares of the reach.
constexpr std::int64_t full_score = 1000;
constexpr std::int64_t price_of_bend = 1500;
constexpr std::int64_t price_of_speed = 200;

// The sum of twelve even draws is nearly normal.
std::int64_t noise(Random& random, std::int64_t deviation) {
  std::int64_t sum = -6 * deviation;
  for (int draw = 0; draw < 12; ++draw) sum += static_cast<std::int64_t>(random.below(deviation + 1));
  return sum;
}

// The scan must be sorted by x.
std::vector<std::uint32_t> within_reach(const std::vector<Point>& scan, Point center) {
  std::vector<std::uint32_t> found;
  for (auto at = std::ranges::lower_bound(scan, center.x - reach, {}, &Point::x);
       at != scan.end() && at->x < center.x + reach; ++at) {
    if (squared_distance(*at, center) < reach * reach) found.push_back(static_cast<std::uint32_t>(at - scan.begin()));
  }
  return found;
}

}  // namespace

Plan plan_tracks(const Parameters& parameters) {
  const std::uint32_t targets = parameters.count("targets", 1);
  const std::uint32_t crowding = parameters.count("crowding", 1, 8);
  parameters.limit_edges({targets, std::min(crowding + 2, targets), std::min(crowding + 2, targets)});
  return [=](const Drafter& drafter) {
    const auto side = static_cast<std::uint64_t>(1 + reach * std::sqrt(targets * std::numbers::pi / crowding));
    Random random = drafter.stream(1);
    std::array<std::vector<Point>, 3> scans;
    for (std::uint32_t target = 0; target < targets; ++target) {
      drafter.context().check_at(target);
      Point place{static_cast<std::int64_t>(random.below(side)), static_cast<std::int64_t>(random.below(side))};
      const Point move{noise(random, usual_speed), noise(random, usual_speed)};
      for (std::vector<Point>& scan : scans) {
        scan.push_back({place.x + noise(random, usual_error), place.y + noise(random, usual_error)});
        place = {place.x + move.x, place.y + move.y};
      }
    }
    for (std::vector<Point>& scan : scans) std::ranges::stable_sort(scan, {}, &Point::x);
    Draft draft{{}, 2 * std::uint64_t{targets}, targets, 0, {}};
    for (std::uint32_t second = 0; second < targets; ++second) {
      drafter.context().check();
      const Point middle = scans[1][second];
      const std::vector<std::uint32_t> thirds = within_reach(scans[2], middle);
      for (const std::uint32_t first : within_reach(scans[0], middle)) {
        const Point ahead{2 * middle.x - scans[0][first].x, 2 * middle.y - scans[0][first].y};
        for (const std::uint32_t third : thirds) {
          const std::int64_t price = price_of_bend * squared_distance(ahead, scans[2][third]) +
                                     price_of_speed * squared_distance(ahead, middle);
          const std::int64_t score = full_score - price / (reach * reach);
          if (score <= 0) continue;
          draft.edges.push_back({first, targets + second, third});
          draft.weights.push_back(static_cast<std::uint32_t>(score));
        }
      }
    }
    return draft;
  };
}

}  // namespace rainbow
