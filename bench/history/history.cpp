#include "bench/history/history.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <unordered_map>

#include "bench/history/level_changes.hpp"
#include "bench/report/plot.hpp"
#include "bench/report/tables.hpp"
#include "bench/results/median.hpp"
#include "bench/results/merge.hpp"

namespace rainbow::bench::history {
namespace {

// The chance of any false step in a whole history, if its noise were normal.
constexpr double alpha = 0.05;

std::string build_key(const RunRecord& run) { return run.build + ' ' + program_of(run); }

void label_builds(std::vector<Build>& builds) {
  constexpr std::size_t short_hash = 7;
  std::map<std::string, int> uses;
  for (Build& build : builds) {
    const bool known = !build.commit.empty() && build.commit != "unknown";
    build.label = known                   ? build.commit.substr(0, short_hash)
                  : build.program.empty() ? build.hash.substr(0, short_hash)
                                          : build.program;
    ++uses[build.label];
  }
  for (Build& build : builds) {
    if (uses[build.label] == 1) continue;
    build.label +=
        " (" +
        (build.program.empty() || build.label == build.program ? build.hash.substr(0, short_hash) : build.program) +
        ')';
  }
}

// Returns each one's place, by build_key().
std::unordered_map<std::string, std::size_t> list_builds(std::span<const RunRecord> runs, std::vector<Build>& builds) {
  std::unordered_map<std::string, std::size_t> places;
  std::vector<const RunRecord*> firsts;
  for (const RunRecord& run : runs) {
    const auto [place, fresh] = places.try_emplace(build_key(run), firsts.size());
    if (fresh) firsts.push_back(&run);
    if (run.started < firsts[place->second]->started) firsts[place->second] = &run;
  }
  std::ranges::stable_sort(firsts, {}, &RunRecord::started);
  // Those that know their commit's time trade places by it. Builds of other programs keep theirs.
  std::vector<const RunRecord*> dated;
  std::ranges::copy_if(firsts, std::back_inserter(dated), [](const RunRecord* run) { return run->commit_time > 0; });
  std::ranges::stable_sort(dated, {}, &RunRecord::commit_time);
  auto next_dated = dated.begin();
  for (const RunRecord* run : firsts) {
    if (run->commit_time > 0) run = *next_dated++;
    places[build_key(*run)] = builds.size();
    builds.push_back({"", run->build, run->commit, program_of(*run)});
  }
  label_builds(builds);
  return places;
}

// Medians over the finished runs. A counter that a run lacks is zero there.
void summarize(Sample& sample) {
  sample.timing = report::timing_of(sample.runs);
  std::set<std::string> outcomes;
  std::vector<double> peaks;
  std::map<std::string, std::vector<double>> counts;
  for (const RunRecord* run : sample.runs) {
    outcomes.insert(run->finished() ? proved_answer_text(*run) : run->status);
    if (!run->finished()) continue;
    if (run->peak_bytes > 0) peaks.push_back(static_cast<double>(run->peak_bytes));
    for (const auto& [name, count] : run->all_counters()) counts[name].push_back(count);
  }
  sample.outcome = fmt::format("{}", fmt::join(outcomes, " and "));
  if (!peaks.empty()) sample.peak_bytes = sample_median(peaks);
  for (auto& [name, values] : counts) {
    values.resize(sample.timing.finished);
    sample.counters[name] = sample_median(values);
  }
}

// One measure of one case, over the builds that have it.
struct Track {
  std::string measure;
  std::vector<std::size_t> builds = {};
  std::vector<Level> levels = {};
  bool varies = false;  // between the repetitions of some build

  // `level` is the build's value, and `of_run` gives each finished run's.
  template <class OfRun>
  void add(const Sample& sample, double level, const OfRun& of_run) {
    std::vector<double> distances;
    for (const RunRecord* run : sample.runs) {
      if (!run->finished()) continue;
      varies = varies || of_run(*run) != level;
      if (level > 0 && of_run(*run) > 0) distances.push_back(std::abs(std::log(of_run(*run) / level)));
    }
    std::ranges::sort(distances);
    builds.push_back(sample.build);
    levels.push_back(distances.size() < 2
                         ? Level{level}
                         : Level{level, std::max(distances[1], 1e-9), distances[distances.size() / 2]});
  }
};

std::vector<Track> tracks_of(const Case& one) {
  std::vector<Track> tracks = {{"time"}, {"memory"}};
  std::set<std::string> names;
  for (const Sample& sample : one.samples) {
    if (sample.timing.exact() && sample.timing.seconds.least > 0)
      tracks[0].add(sample, sample.timing.seconds.least, seconds_of);
    if (sample.peak_bytes)
      tracks[1].add(sample, *sample.peak_bytes,
                    [](const RunRecord& run) { return static_cast<double>(run.peak_bytes); });
    for (const auto& entry : sample.counters) names.insert(entry.first);
  }
  for (const std::string& name : names) {
    const auto count_of = [&](const RunRecord& run) {
      if (const auto whole = run.counters.find(name); whole != run.counters.end())
        return static_cast<double>(whole->second);
      return run.real_counters.contains(name) ? run.real_counters.at(name) : 0;
    };
    Track& track = tracks.emplace_back(Track{"counter." + name});
    for (const Sample& sample : one.samples) {
      if (sample.timing.finished > 0)
        track.add(sample, sample.counters.contains(name) ? sample.counters.at(name) : 0, count_of);
    }
  }
  return tracks;
}

std::string change_text(const std::string& measure, double before, double after) {
  const auto text = measure == "time"     ? report::time_text
                    : measure == "memory" ? report::bytes_text
                                          : report::short_number;
  const std::string both = text(before) + " to " + text(after);
  return before > 0 ? fmt::format("{:+.0f}% ({})", 100 * (after / before - 1), both) : both;
}

// Says whether the noise of its times is known.
bool find_steps(Case& one, const Thresholds& thresholds, std::size_t cases) {
  for (std::size_t at = 1; at < one.samples.size(); ++at) {
    const Sample& before = one.samples[at - 1];
    const Sample& after = one.samples[at];
    if (before.outcome != after.outcome)
      one.steps.push_back({after.build, before.build, "outcome", 0, 0, before.outcome + " to " + after.outcome});
  }
  const std::vector<Track> tracks = tracks_of(one);
  const auto is_exact = [&](const Track& track) {
    return track.measure.starts_with("counter.") && !track.varies && one.samples[0].runs[0]->threads == 1;
  };
  const std::size_t noisy_tracks = tracks.size() - std::ranges::count_if(tracks, is_exact);
  for (const Track& track : tracks) {
    const bool exact = is_exact(track);
    if (!exact && !std::ranges::all_of(track.levels, [](const Level& level) { return level.value > 0; })) continue;
    const double threshold = exact                       ? thresholds.counters
                             : track.measure == "memory" ? thresholds.memory
                                                         : thresholds.time;
    const NoisyRule rule{threshold, alpha / static_cast<double>(cases * noisy_tracks)};
    for (const auto& [at, before, after] :
         exact ? exact_steps(track.levels, threshold) : noisy_steps(track.levels, rule))
      one.steps.push_back({track.builds[at], track.builds[at - 1], track.measure, before, after,
                           change_text(track.measure, before, after)});
  }
  std::ranges::stable_sort(one.steps, {}, &Step::build);
  return tracks[0].levels.size() < 2 || noise_is_known(tracks[0].levels);
}

}  // namespace

History history_of(std::span<const RunRecord> runs, const Thresholds& thresholds) {
  History history;
  const auto places = list_builds(runs, history.builds);
  std::map<std::string, Case> cases;
  for (report::Cell& cell : report::pool_cells(runs, report::Builds::unlabeled)) {
    const std::string label = cell.instance + ": " + cell.first().task + ' ' + report::label_of(cell.configuration);
    Case& one = cases.try_emplace(report::natural_key(label), Case{label, {}, {}}).first->second;
    Sample& sample = one.samples.emplace_back();
    sample.build = places.at(build_key(cell.first()));
    sample.runs = std::move(cell.runs);
    summarize(sample);
  }
  std::size_t untested = 0;
  for (auto& [key, one] : cases) {
    std::ranges::sort(one.samples, {}, &Sample::build);
    untested += find_steps(one, thresholds, cases.size()) ? 0 : 1;
    history.cases.push_back(std::move(one));
  }
  history.notes = {
      "A build's time is that of its fastest repetition, since noise only adds; it is wall time unless marked "
      "otherwise. Memory and counters are medians. Runs that did not finish are left out, and show as outcomes.",
      fmt::format("A step is a change beyond the noise, and of more than {:g}% in time or {:g}% in memory; or of more "
                  "than {:g}% in a "
                  "counter that repeats exactly. A machine that changed its speed between two builds looks the same.",
                  100 * thresholds.time, 100 * thresholds.memory, 100 * thresholds.counters)};
  if (untested > 0)
    history.notes.push_back(fmt::format(
        "In {} of {} cases no step in time or memory can be found: that takes two repetitions, or six builds.",
        untested, cases.size()));
  return history;
}

}  // namespace rainbow::bench::history
