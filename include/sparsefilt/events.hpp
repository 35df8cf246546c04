// The items of a result's lists. Part of sparsefilt.hpp.
// SPDX-License-Identifier: MIT
#ifndef SPARSEFILT_EVENTS_HPP
#define SPARSEFILT_EVENTS_HPP

#include "../sparsefilt.h"

#include <cstddef>
#include <limits>
#include <string>
#include <tuple>
#include <utility>

namespace sparsefilt {

/// A step, a pulse or a knot. A structured binding takes its first four fields.
struct Event {
  /// Its first and last samples.
  std::size_t start, end;
  spf_event_kind kind;
  /// A step's height, a pulse's peak or a knot's change, with its sign.
  double size;
  /// The standard error of `size`; NaN if the method gives none.
  double error = std::numeric_limits<double>::quiet_NaN();
  /// Its start by Times, or else in seconds by SampleRate, or else in samples.
  double time = std::numeric_limits<double>::quiet_NaN();
  /// That there is an event of this kind here; NaN if the method gives none.
  double probability = std::numeric_limits<double>::quiet_NaN();
  /// The samples between which it starts, at 95%; `start` twice if there is no probability.
  std::size_t earliest = 0, latest = 0;
  std::size_t channel = 0;
  /// Of a peak of beads, in the unit of `time`: the place of its top, its area with the standard error
  /// of that, and its width at half height. Otherwise they are NaN.
  double apex = std::numeric_limits<double>::quiet_NaN(), area = apex, area_error = apex, width = apex;
  /// How much of a movement is left after correct_motion; NaN for other methods.
  double severity = std::numeric_limits<double>::quiet_NaN();

  template <std::size_t K> constexpr auto &get() & { return std::get<K>(std::tie(start, end, kind, size)); }
  template <std::size_t K> constexpr auto &get() const & { return std::get<K>(std::tie(start, end, kind, size)); }
  template <std::size_t K> constexpr auto &&get() && { return std::move(get<K>()); }
};

/// Such as "step". The string is static.
inline const char *kind_name(spf_event_kind kind) noexcept { return spf_event_name(kind); }

/// That there is an event of its kind here, and the samples between which it starts, at 95%.
struct EventProbability {
  double probability;
  std::size_t earliest, latest;
};

/// A stretch between steps. `start` and `end` are its first and last samples, and `error` is the
/// standard error of its `level`.
struct Segment {
  std::size_t start, end;
  double level, error;
};

/// A change of slope that matters, for each unit of `time`. At degree 0 it is a step.
struct Corner {
  std::size_t start, end;
  spf_event_kind kind;
  double size, error, time;
};

/// How much a channel moved, and how well that was corrected: see spf_result_motion.
struct MotionFigures {
  double time_in_motion, variance_removed, motion_left;
};

/// A reason why a channel's optimum may not be the answer that was wanted.
struct Warning {
  spf_warning_kind kind;
  std::string message;
};

} // namespace sparsefilt

// Programs bind an event to four names, so the later fields stay out of its tuple.
template <> struct std::tuple_size<sparsefilt::Event> : std::integral_constant<std::size_t, 4> {};
template <std::size_t K>
struct std::tuple_element<K, sparsefilt::Event>
    : std::tuple_element<K, std::tuple<std::size_t, std::size_t, spf_event_kind, double>> {};

#endif
