#include "relaxation/polytope.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <numeric>
#include <vector>

namespace rainbow {
namespace {

struct Ray {
  std::array<std::int64_t, max_polytope_dimension + 1> coordinates{};  // t and then x, without a common divisor
  std::vector<std::uint64_t> tight;  // a bit for each coordinate that is zero, and then each inequality that is tight
  std::int64_t slack = 0;            // in the inequality that is being added

  void set_tight(std::size_t constraint) { tight[constraint / 64] |= std::uint64_t{1} << (constraint % 64); }
};

class Cone {
 public:
  Cone(std::uint32_t dimension, std::size_t inequalities, const Context& context)
      : dimension_(dimension), constraints_(dimension + 1), rays_(dimension + 1), context_(context) {
    for (std::size_t axis = 0; axis <= dimension; ++axis) {
      rays_[axis].coordinates[axis] = 1;
      rays_[axis].tight.resize((constraints_ + inequalities + 63) / 64);
      for (std::size_t other = 0; other <= dimension; ++other) {
        if (other != axis) rays_[axis].set_tight(other);
      }
    }
  }

  void add(const RankInequality& inequality) {
    for (Ray& ray : rays_) {
      ray.slack = inequality.limit * ray.coordinates[0];
      for (const std::uint32_t item : inequality.items) ray.slack -= ray.coordinates[item + 1];
    }
    std::vector<Ray> fresh = rays_on_the_boundary();
    std::erase_if(rays_, [](const Ray& ray) { return ray.slack < 0; });
    std::ranges::move(fresh, std::back_inserter(rays_));
    for (Ray& ray : rays_) {
      if (ray.slack == 0) ray.set_tight(constraints_);
    }
    ++constraints_;
  }

  [[nodiscard]] const std::vector<Ray>& rays() const { return rays_; }

 private:
  [[nodiscard]] std::vector<Ray> rays_on_the_boundary() const {
    std::vector<Ray> found;
    std::vector<std::uint64_t> common(rays_[0].tight.size());
    for (const Ray& outside : rays_) {
      if (outside.slack >= 0) continue;
      context_.check();
      for (const Ray& inside : rays_) {
        if (inside.slack <= 0) continue;
        std::ranges::transform(inside.tight, outside.tight, common.begin(), std::bit_and());
        if (!is_face_of_two_rays(common)) continue;
        Ray& ray = found.emplace_back(Ray{.tight = common});
        std::int64_t divisor = 0;
        for (std::size_t i = 0; i <= dimension_; ++i) {
          ray.coordinates[i] = inside.slack * outside.coordinates[i] - outside.slack * inside.coordinates[i];
          divisor = std::gcd(divisor, ray.coordinates[i]);
        }
        for (std::int64_t& coordinate : ray.coordinates) coordinate /= divisor;
      }
    }
    return found;
  }

  [[nodiscard]] bool is_face_of_two_rays(const std::vector<std::uint64_t>& tight) const {
    std::uint32_t count = 0;
    for (const std::uint64_t word : tight) count += std::popcount(word);
    if (count + 1 < dimension_) return false;
    const auto within = [](std::uint64_t part, std::uint64_t whole) { return (part & ~whole) == 0; };
    int on_the_face = 0;
    return std::ranges::none_of(
        rays_, [&](const Ray& ray) { return std::ranges::equal(tight, ray.tight, within) && ++on_the_face > 2; });
  }

  std::uint32_t dimension_;
  std::size_t constraints_;
  std::vector<Ray> rays_;
  const Context& context_;
};

}  // namespace

bool has_whole_vertices(std::span<const RankInequality> inequalities, std::uint32_t dimension, const Context& context) {
  assert(dimension <= max_polytope_dimension);
  // Finishing the first coordinates before touching the next keeps the cones in between small.
  std::vector<RankInequality> ordered(inequalities.begin(), inequalities.end());
  std::ranges::sort(ordered, {}, [](const RankInequality& inequality) { return inequality.items.words()[0]; });
  Cone cone(dimension, ordered.size(), context);
  for (const RankInequality& inequality : ordered) cone.add(inequality);
  return std::ranges::all_of(cone.rays(), [](const Ray& ray) { return ray.coordinates[0] == 1; });
}

}  // namespace rainbow
