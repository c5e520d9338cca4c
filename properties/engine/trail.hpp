#pragma once

#include "properties/engine/judge.hpp"

namespace optcheck::properties::detail {

/// An instance that refutes a claim or leaves it undecided, and the digits that it takes to see
/// that.
struct Violation {
  Instance instance;
  Finding finding;
  int digits;
  int k;
};

/// The last reading of a comparison in a run of K steps. Null if the run did not get past K/2.
const Reading* reading_of(const Trial& trial, const Site& wanted, int K);

/// Runs a claim on long runs, and keeps count of the work. The unit of work is one iteration in
/// one dimension in double. It is reckoned and not timed, so that results can be repeated.
class LongRuns {
 public:
  explicit LongRuns(const Runner& runner) : runner_(runner) {}

  Trial run(Instance instance, int K, int digits);

  /// The violation, if the run has one and high precision confirms it.
  std::optional<Violation> confirmed(const Trial& trial, int digits);

  static double work_of(const Trial& trial, int digits);
  double work() const { return work_; }

  /// A run took seconds, so the claim costs far more than is reckoned.
  bool is_overdue() const { return is_overdue_; }

 private:
  const Runner& runner_;
  double work_ = 0;
  bool is_overdue_ = false;
};

/// One family of instances, kept at its worst for one comparison as the run grows.
///
/// The parameters of a worst case are powers of k, such as a slope of 1/(2k). So they are tuned by
/// factors, and each length starts from their trend so far.
class Trail {
 public:
  struct Mark {
    Reading reading;
    double score;  ///< log₂(left/right); far below any such if the two sides have no ratio.
    Trial trial;
  };

  /// The fields of `fixed` are never tuned. It must outlive the trail.
  Trail(LongRuns& runs, Site site, Instance start, const Instance& fixed);

  /// Goes to this length by the trend alone. Returns false if the comparison cannot be read there,
  /// even with up to `most_digits`.
  bool move_to(int K, int most_digits);

  /// Tries factors from 2^`first_step` down to 2^`last_step`, until `work_limit` is reached.
  void tune(double first_step, double last_step, double work_limit);

  /// Renews the trend, from where the trail has come to.
  void learn_trend();

  const Mark& mark() const { return *mark_; }
  bool has_breach() const;
  /// The sides of a strict inequality meet at one or two k, and part again.
  bool has_lone_tie() const;
  /// At each length so far.
  std::vector<double> scores() const;
  int digits() const { return digits_; }
  const Site& site() const { return site_; }

  /// The change of the score for each doubling of k, over the last move.
  std::optional<double> rise() const;

  /// The larger of that and the one before, since a poor prediction looks like a fall.
  double recent_rise() const { return std::max(rise().value_or(0), before_ ? before_->rise : 0); }

  /// It rises as it does when a power of k is missing, or the base of a linear rate is wrong.
  bool has_wrong_rate() const;

  /// It fell faster than it used to, as it does when a trend is wrong.
  bool fell_short() const;

  /// What a run of twice the length is likely to cost.
  double next_work() const;

  /// The same instance on a run of another length.
  std::optional<Reading> reading_at(int K) const;

 private:
  struct Parameter {
    std::string field;
    std::size_t entry;
    double trend = 0;  ///< It is proportional to this power of k.
  };

  std::shared_ptr<const Mark> mark_of(Trial trial, int K) const;
  bool try_instead(const Instance& instance);
  void try_flatter(const Instance& drawn, int halvings);
  void find_parameters(const Instance& drawn);
  static void scale(Instance& instance, const Parameter& parameter, double log2_factor);

  LongRuns* runs_;
  Site site_;
  Instance start_;
  const Instance* fixed_;
  std::vector<Parameter> parameters_;
  int first_K_ = 0;
  int K_ = 0;
  int digits_ = in_double;
  std::shared_ptr<const Mark> mark_;

  struct Past {
    int K;
    double score;
    double rise;
    double work;
    Instance instance;
  };
  std::optional<Past> before_;
  std::vector<double> past_scores_;
};

}  // namespace optcheck::properties::detail
