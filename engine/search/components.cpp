#include "search/components.hpp"

#include <numeric>

#include "heuristics/greedy.hpp"
#include "model/tuning.hpp"
#include "proof/reasons.hpp"

namespace rainbow {
namespace {

// Presolve, splitting and the greedy solutions.
constexpr Work preparation_work_an_item = 250;

struct Component {
  Model model;
  Weight unit = 1;  // the weight that counts as 1 in `model` and `best`
  Outcome best = {};
  Steps steps = {};
  Work credit = 0;

  [[nodiscard]] bool open() const { return !best.settled(); }
  [[nodiscard]] Weight gap() const { return (best.bound - (best.found() ? best.value : best.cutoff)) * unit; }
};

class Components {
 public:
  Components(Presolve& presolve, bool writes_proof, const ComponentSolver& solve, const Context& context)
      : writes_proof_(writes_proof), solve_(solve), context_(context), value_(presolve.offset()), bound_(value_) {
    std::vector<Model> models = presolve.take_components();
    if (models.empty()) return;
    std::swap(*std::ranges::max_element(models, {}, &Model::size), models.back());
    components_.reserve(models.size());
    for (Model& model : models) open_.push_back(&components_.emplace_back(Component{std::move(model)}));
    for_each(open_, [&](Component& component) { prepare(component); });
    for (const Component& component : components_) count(component, 1);
  }

  [[nodiscard]] bool any_open() const { return !open_.empty(); }
  // A component has no solution that would be of use, and so neither has the whole.
  [[nodiscard]] bool hopeless() const { return hopeless_ > 0; }
  // Both with presolve's offset.
  [[nodiscard]] Weight value() const { return lacking_ > 0 ? no_solution : value_; }
  [[nodiscard]] Weight bound() const { return bound_; }

  [[nodiscard]] ItemList solution() const {
    ItemList items;
    for (const Component& component : components_) {
      for (const std::uint32_t item : component.best.items) items.push_back(component.model.origin(item));
    }
    return items;
  }

  // Of bound(), in a proof.
  [[nodiscard]] Reason reason() const {
    std::vector<std::pair<Reason, Weight>> reasons;
    reasons.reserve(components_.size());
    for (const Component& component : components_) reasons.emplace_back(component.best.reason, component.unit);
    return [reasons = std::move(reasons)](std::vector<Lemma>& lemmas) {
      for (const auto& [reason, unit] : reasons) {
        const std::size_t first = lemmas.size();
        reason(lemmas);
        for (Lemma& lemma : std::span(lemmas).subspan(first)) lemma.times *= unit;
      }
    };
  }

  // Spends about `work` on the components.
  Work advance(Work work, const Outcome& whole) {
    return started_ < components_.size() ? give_first_turns(work, whole) : share_out(work, whole);
  }

 private:
  // The largest component comes last and alone, since it does better once the others have told what it must reach.
  Work give_first_turns(Work work, const Outcome& whole) {
    std::size_t end = started_ + 1;
    for (Work left = work * context_.threads(); end + 1 < components_.size() && left > 0; ++end)
      left -= tuning::first_turn_an_item * components_[end].model.size();
    const Work spent = give_turns(std::span(open_).subspan(started_, end - started_), work, whole);
    while (started_ < components_.size() && !(components_[started_].open() && components_[started_].credit > 0))
      ++started_;
    return spent;
  }

  // Half of the work goes by the share of the gap. The other half goes evenly, so that no component starves.
  Work share_out(Work work, const Outcome& whole) {
    std::erase_if(open_, [](const Component* component) { return !component->open(); });
    double gap = 0;
    for (const Component* component : open_) gap += static_cast<double>(component->gap());
    for (Component* component : open_) {
      const double share = (static_cast<double>(component->gap()) / gap + 1 / static_cast<double>(open_.size())) / 2;
      component->credit = component->credit + 1 + static_cast<Work>(share * static_cast<double>(work));
    }
    return give_turns(open_, work, whole);
  }

  template <class Body>
  void for_each(std::span<Component* const> components, const Body& body) const {
    std::size_t items = 0;
    std::size_t largest = 0;
    for (const Component* component : components) {
      items += component->model.size();
      largest = std::max<std::size_t>(largest, component->model.size());
    }
    if (items - largest > tuning::items_worth_threads)
      return context_.for_each(components.size(), [&](std::size_t i) { body(*components[i]); });
    for (Component* component : components) body(*component);
  }

  void prepare(Component& component) const {
    Model& model = component.model;
    component.unit = 0;
    for (std::uint32_t item = 0; item < model.size() && component.unit != 1; ++item)
      component.unit = std::gcd(component.unit, model.weight(item));
    component.unit = std::max<Weight>(component.unit, 1);
    for (std::uint32_t item = 0; item < model.size() && component.unit > 1; ++item)
      model.set_weight(item, model.weight(item) / component.unit);
    component.best = writes_proof_ ? unproved_outcome(model) : quick_outcome(model);
    component.credit = tuning::first_turn + tuning::first_turn_an_item * component.model.size();
    if (component.open()) component.steps = solve_(model, &component == &components_.back(), component.best);
  }

  void count(const Component& component, int sign) {
    if (component.best.found()) {
      value_ += sign * component.best.value * component.unit;
    } else {
      lacking_ += sign;
      if (!component.open()) return void(hopeless_ += sign);
    }
    bound_ += sign * component.best.bound * component.unit;
  }

  // Each component spends its credit, but not much more than `most`.
  Work give_turns(std::span<Component* const> components, Work most, const Outcome& whole) {
    // A component must make up what the others' bounds leave of the weight to beat, and cannot exceed what their
    // solutions leave of the bound.
    const Weight spare = bound_ - whole.to_beat();
    const Weight missing = whole.bound - value_;
    const bool all_found = lacking_ == 0;
    const bool waits =
        writes_proof_ && std::ranges::any_of(std::span(components_).first(components_.size() - 1), &Component::open);
    Work work = 0;
    for (Component* component : components) {
      count(*component, -1);
      component->best.raise_cutoff(component->best.bound -
                                   (std::max<Weight>(spare, 0) + component->unit - 1) / component->unit);
      if (all_found) component->best.tighten(component->best.value + missing / component->unit);
      work += component->credit;
    }
    for_each(components, [&](Component& component) {
      const Work kept = std::max<Work>(0, component.credit - most);
      if (waits && &component == &components_.back()) return void(component.credit = kept);
      while (component.credit > kept && component.open() && !component.steps.ended())
        component.credit -= component.steps.advance(context_);
      if (!component.open()) component.steps = {};
    });
    for (const Component* component : components) {
      count(*component, 1);
      work -= component->credit;
    }
    return work;
  }

  bool writes_proof_;
  const ComponentSolver& solve_;
  const Context& context_;
  std::vector<Component> components_;
  std::vector<Component*> open_;  // the largest last; may hold some that have been settled since
  std::size_t started_ = 0;       // so many have had their whole first turn
  Weight value_;                  // of the components that have a solution
  Weight bound_;
  int lacking_ = 0;
  int hopeless_ = 0;
};

}  // namespace

Steps solve_by_components(const Model& model, PresolveRules rules, ComponentSolver solve, const Context& context,
                          Outcome& best) {
  Presolve presolve(model, rules, context);
  if (presolve.impossible()) co_return best.tighten(best.to_beat());
  Components components(presolve, static_cast<bool>(best.reason), solve, context);
  Work spent = 0;
  const Work preparation = preparation_work_an_item * model.size();
  // Putting a better solution together is a pass over the whole model, so a slice must be worth more than that.
  for (Work work = preparation;; work = components.advance(std::max(preparation, slice_after(spent, context)), best)) {
    if (components.hopeless()) co_return best.tighten(best.to_beat());
    if (components.value() > best.value) best.offer(model, presolve.postsolve(components.solution()));
    if (components.bound() < best.bound) best.tighten(components.bound(), best.reason ? components.reason() : Reason());
    spent += work;
    co_yield work;
    if (!components.any_open()) break;
  }
}

}  // namespace rainbow
