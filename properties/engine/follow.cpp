#include "properties/engine/follow.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "properties/engine/close_look.hpp"
#include "properties/engine/factors.hpp"
#include "properties/engine/order.hpp"

namespace optcheck::properties::detail {

namespace {

/// The search looks at the k below this.
constexpr int shortest_run = 30;

/// For each unit of effort. See LongRuns.
constexpr double work_when_level = 6e4;
constexpr double work_when_rising = 3e6;

/// A change of log₂(left/right) for each doubling of k that is not noise.
constexpr double least_rise = 0.003;

/// last, last/2, last/4 …, from the shortest.
std::vector<int> lengths_up_to(int first, int last) {
  std::vector<int> lengths{last};
  while (lengths.front() / 2 >= std::max(first, shortest_run))
    lengths.insert(lengths.begin(), lengths.front() / 2);
  return lengths;
}

bool is_rising(const Trail& trail) { return trail.recent_rise() > least_rise; }

/// Follows one comparison.
class Follower {
 public:
  Follower(const Runner& runner, const Site& site, const std::vector<Family>& families,
           std::vector<int> lengths, int first_k, std::size_t sites, double searched_ratio)
      : runs_(runner),
        effort_(std::min(runner.settings().search_effort, 8)),
        sites_(static_cast<double>(sites)),
        searched_ratio_(searched_ratio),
        lengths_(std::move(lengths)),
        first_k_(first_k),
        is_against_zero_(site.last->is_against_zero) {
    for (const Family& family : families)
      trails_.emplace_back(runs_, site, family.whole(), family.fixed);
  }

  Followed run() {
    Followed followed;
    std::vector<Trail> contenders;
    for (const int K : lengths_) {
      if (!move_to(K)) break;
      keep_the_promising();
      tune_contenders(K);
      if (scores_.empty()) contenders = trails_;
      scores_.push_back(trails_.front().mark().score);
      followed.last_k = trails_.front().mark().reading.k;
      if ((followed.violation = first_violation())) break;
    }
    if (scores_.empty()) return followed;
    contenders.insert(contenders.begin(), trails_.front());
    // The search has looked as closely at small k.
    const bool may_be_worse_later =
        first_k_ >= shortest_run || scores_.back() > scores_.front() + 1e-6;
    if (!followed.violation && may_be_worse_later) look_closely_at(std::move(contenders), followed);
    followed.largest_ratio = std::exp2(*std::max_element(scores_.begin(), scores_.end()));
    const Trail& leader = followed.violation ? trails_.front() : leader_in_the_limit();
    const bool is_open = !followed.violation;
    if (is_open && rise_in_the_limit(scores_) > order_tolerance && is_rise_credible())
      tune_earlier_lengths(leader);
    followed.order = order_of(leader, scores_);
    if (is_open && followed.order && followed.order->excess() > order_tolerance &&
        !is_rise_credible())
      followed.order.reset();
    return followed;
  }

 private:
  /// The first two lengths show which way each trail goes.
  bool is_opening() const { return scores_.size() < 2; }

  double work_limit(bool is_urgent) const {
    return effort_ * (is_urgent ? work_when_rising : work_when_level / sites_);
  }

  /// Where the trail's score would be at the end, if it kept rising as it does.
  double prospect(const Trail& trail) const {
    const auto doublings = static_cast<double>(lengths_.size() - 1 - scores_.size());
    return trail.mark().score + std::max(trail.recent_rise(), 0.0) * doublings;
  }

  /// Digits are dear. They go to trails that show a wrong rate and, while that is cheap, to the
  /// best one. At first they go to all, if even the best needs them.
  bool may_take_digits(const Trail& trail, const std::vector<Trail>& better, int K) const {
    if (trail.has_wrong_rate()) return true;
    if (better.empty()) return scores_.empty() || runs_.work() + 120.0 * K < work_limit(false);
    return is_opening() && better.front().digits() != in_double && !is_against_zero_;
  }

  /// Leaves the trails as they were if none can go on.
  bool move_to(int K) {
    std::vector<Trail> advanced;
    for (Trail trail : trails_) {
      const bool is_urgent =
          trail.digits() == in_double ? is_rising(trail) : trail.has_wrong_rate();
      const double room = work_limit(is_opening() || is_urgent) - runs_.work();
      const double affordable = std::max(room / 4, advanced.empty() ? 2.5 * K : 0);
      if (runs_.is_overdue() || (!scores_.empty() && trail.next_work() > affordable)) continue;
      if (!trail.move_to(K, may_take_digits(trail, advanced, K) ? most_digits : trail.digits()))
        continue;
      const auto is_twin = [&](const Trail& other) {
        return other.mark().trial.instance == trail.mark().trial.instance ||
               (!scores_.empty() && std::abs(other.mark().score - trail.mark().score) < 1e-9);
      };
      if (std::any_of(advanced.begin(), advanced.end(), is_twin)) continue;
      const double opening_work = effort_ * 1500 * std::max(1, first_k_ / shortest_run) / sites_;
      if (is_opening()) trail.tune(1, 0.125, runs_.work() + opening_work);
      advanced.push_back(std::move(trail));
    }
    if (advanced.empty()) return false;
    trails_ = std::move(advanced);
    return true;
  }

  /// The best trail comes first, and then the others by their prospects.
  void keep_the_promising() {
    sort_by([](const Trail& trail) { return trail.mark().score; });
    const double lead = trails_.front().mark().score;
    sort_by([&](const Trail& trail) {
      return trail.mark().score == lead ? HUGE_VAL : prospect(trail);
    });
    if (is_opening()) return;
    const bool is_settled =
        scores_.size() > 3 && !is_against_zero_ && !trails_.front().fell_short();
    if (is_settled)
      trails_.erase(std::stable_partition(trails_.begin() + 1, trails_.end(), is_rising),
                    trails_.end());
    if (trails_.size() > 4) trails_.erase(trails_.begin() + 4, trails_.end());
  }

  /// The best trail, and one that is about to pass it. Only a ratio on its way to 1 is worth much.
  void tune_contenders(int K) {
    const double lead = trails_.front().mark().score;
    for (std::size_t i = 0; i < trails_.size(); ++i) {
      Trail& trail = trails_[i];
      const bool is_contender = i == 0 || (i == 1 && is_rising(trail) && prospect(trail) >= lead);
      const bool is_near = is_rising(trail) && prospect(trail) > -0.05 &&
                           (trail.digits() == in_double || trail.has_wrong_rate());
      const double share = (work_limit(is_near) - runs_.work()) / 3;
      if (is_contender && trail.fell_short())
        trail.tune(0.5, 0.25, runs_.work() + std::max(share, 8.0 * K));
      if (is_against_zero_ || (is_contender && (scores_.size() < 3 || is_rising(trail))))
        trail.tune(is_opening() && !is_near ? 0.125 : 0.5, 1.0 / 32, runs_.work() + share);
      trail.learn_trend();
    }
    sort_by([](const Trail& trail) { return trail.mark().score; });
  }

  /// A trail that rises will pass one that falls, so it is the one that tells the order. A steady
  /// leader is left to tell it, since a lower trail may just be on its way to the same level.
  const Trail& leader_in_the_limit() {
    const std::size_t last = scores_.size() - 1;
    const auto slope = [&](std::size_t at) { return scores_[at] - scores_[at - 1]; };
    if (last < 2 || (slope(last) > -0.02 && std::abs(slope(last) - slope(last - 1)) < 0.1))
      return trails_.front();
    const auto rise = [](const Trail& trail) { return rise_in_the_limit(trail.scores()); };
    const Trail& steepest =
        *std::max_element(trails_.begin(), trails_.end(),
                          [&](const Trail& a, const Trail& b) { return rise(a) < rise(b); });
    if (rise(steepest) > rise_in_the_limit(scores_)) scores_ = steepest.scores();
    return steepest;
  }

  void sort_by(const auto& merit) {
    std::stable_sort(trails_.begin(), trails_.end(),
                     [&](const Trail& a, const Trail& b) { return merit(a) > merit(b); });
  }

  std::optional<Violation> first_violation() {
    for (const Trail& trail : trails_) {
      if (trail.has_lone_tie() && !std::exchange(has_tried_tie_, true)) {
        if (auto violation = runs_.confirmed(trail.mark().trial, trail.digits())) return violation;
      }
      if (!trail.has_breach() || false_alarms_ > 2) continue;
      if (auto violation = runs_.confirmed(trail.mark().trial, trail.digits()))
        return earliest(trail, std::move(*violation));
      ++false_alarms_;
    }
    return std::nullopt;
  }

  void look_closely_at(std::vector<Trail> trails, Followed& followed) {
    const CloseLook look =
        look_closely(std::move(trails), lengths_, runs_.work() + work_limit(true) / 2);
    followed.limit = look.limit;
    if (!look.broken) return;
    if (auto violation = runs_.confirmed(look.broken->mark().trial, in_double))
      followed.violation = earliest(*look.broken, std::move(*violation));
  }

  /// By bisection, with the trail tuned at each length.
  Violation earliest(const Trail& broken, Violation known) {
    const double limit = runs_.work() + work_limit(true);
    std::optional<Trail> shortest;
    int sound = first_k_ - 1;
    for (int false_at = known.k; false_at - sound > 1 && runs_.work() < limit;) {
      const int K = (sound + false_at + 1) / 2;
      Trail trail = shortest.value_or(broken);
      const bool is_read = trail.move_to(K, trail.digits());
      for (double step = 0.5; is_read && step > 1e-3 && !trail.has_breach(); step /= 2) {
        trail.tune(step, step, limit);
        if (trail.mark().score < -8 * step && trail.mark().reading.has_ratio()) break;
      }
      const bool is_broken = is_read && trail.has_breach();
      (is_broken ? false_at : sound) = K;
      if (is_broken) shortest = std::move(trail);
    }
    if (!shortest) return known;
    const auto violation = runs_.confirmed(shortest->mark().trial, shortest->digits());
    return violation && violation->finding == known.finding ? *violation : known;
  }

  /// One instance may regain over a few lengths what another had all along. A rise tells of the
  /// worst case only if it passes all that came before, or goes on steadily into long runs.
  bool is_rise_credible() const {
    const std::size_t count = scores_.size();
    if (count < 3) return false;
    const double earlier = *std::max_element(scores_.begin(), scores_.end() - 2);
    if (scores_.back() > std::max(earlier, std::log2(searched_ratio_))) return true;
    const auto slope = [&](std::size_t back) {
      return scores_[count - 1 - back] - scores_[count - 2 - back];
    };
    return count > 5 && slope(2) > order_tolerance && slope(1) > slope(2) / 2 &&
           slope(0) > slope(1) / 2;
  }

  /// A search that was still catching up would look like a rising ratio. So before that decides a
  /// verdict, the earlier lengths get the benefit of what was learnt later.
  void tune_earlier_lengths(Trail trail) {
    const double limit = runs_.work() + work_limit(true) / 2;
    for (std::size_t back = 0; back < std::min<std::size_t>(scores_.size(), 4); ++back) {
      const std::size_t round = scores_.size() - 1 - back;
      if (back > 0 && !trail.move_to(lengths_[round], trail.digits())) return;
      trail.tune(1, 1.0 / 16, limit);
      scores_[round] = std::max(scores_[round], trail.mark().score);
    }
  }

  LongRuns runs_;
  double effort_;
  double sites_;  ///< They share the work.
  double searched_ratio_;
  std::vector<int> lengths_;
  int first_k_;
  bool is_against_zero_;  ///< Then scores depend on each family's scale, and show no rise.
  std::vector<Trail> trails_;
  std::vector<double> scores_;  ///< The best at each length so far.
  int false_alarms_ = 0;
  bool has_tried_tie_ = false;
};

/// What a first run on each family shows.
struct Survey {
  /// The comparisons of the statement that go on to the end of a run.
  std::vector<Site> sites;
  std::vector<Family> cheap;
  std::vector<Family> dear;  ///< They take a dimension for each step.

  Survey(const Runner& runner, const std::vector<Family>& families, int K) {
    LongRuns runs(runner);
    for (const Family& family : families) {
      const Trial trial = runs.run(family.whole(), K, in_double);
      (trial.dimension > 16 ? dear : cheap).push_back(family);
      for (const Site& site : trial.ledger.sites) {
        if (site.last && 2 * site.last->k > K) add(site);
      }
    }
  }

 private:
  void add(const Site& site) {
    const auto known = std::find_if(sites.begin(), sites.end(),
                                    [&](const Site& other) { return other.same_as(site); });
    if (known == sites.end()) {
      sites.push_back(site);
    } else if (!site.last->is_against_zero) {
      *known = site;
    }
  }
};

}  // namespace

Followed follow(const Runner& runner, const std::vector<Family>& families, int first_k, int last_k,
                double searched_ratio) {
  const std::vector<int> lengths = lengths_up_to(first_k, last_k);
  const Survey survey(runner, families, lengths.front());
  Followed all;
  for (const Site& site : survey.sites) {
    const auto along = [&](const std::vector<Family>& some) {
      return Follower(runner, site, some, lengths, first_k, survey.sites.size(), searched_ratio)
          .run();
    };
    Followed own = along(survey.cheap);
    if (own.last_k == 0) {
      own = along(survey.dear);
    } else if (own.violation || (own.order && own.order->excess() > order_tolerance)) {
      // The dear families are the harder ones, and may break it sooner.
      Followed other = along(survey.dear);
      if (other.violation && (!own.violation || other.violation->k < own.violation->k))
        return other;
    }
    if (own.violation) return own;
    if (auto worse = find_worse_factor(runner, site, survey.cheap, first_k, last_k)) {
      const int k = worse->order.k;
      return {.last_k = k,
              .largest_ratio = own.largest_ratio,
              .order = worse->order,
              .violation = std::move(worse->violation),
              .has_worse_factor = true};
    }
    all.limit = std::max(all.limit, own.limit);
    all.largest_ratio = std::max(all.largest_ratio, own.largest_ratio);
    if (own.order && (!all.order || own.order->excess() > all.order->excess()))
      all.order = own.order;
    if (own.last_k > 0)
      all.last_k = all.last_k == 0 ? own.last_k : std::min(all.last_k, own.last_k);
  }
  return all;
}

}  // namespace optcheck::properties::detail
