// What a solver or a stream returns. Part of sparsefilt.hpp.
// SPDX-License-Identifier: MIT
#ifndef SPARSEFILT_RESULT_HPP
#define SPARSEFILT_RESULT_HPP

#include "events.hpp"
#include "input.hpp"

#include <complex>
#include <optional>

namespace sparsefilt {

/// The components and figures of one solve.
class Result {
public:
  Result() : handle_(detail::fetch<spf_result *>(spf_result_new)) {}

  std::size_t samples() const noexcept { return spf_result_samples(get()); }
  std::size_t columns() const noexcept { return spf_result_columns(get()); }
  std::size_t channels() const noexcept { return spf_result_channels(get()); }
  /// The samples that came out of a stream before these.
  std::size_t offset() const noexcept { return spf_result_offset(get()); }
  bool has(spf_component which) const noexcept { return spf_result_has(get(), which) != 0; }

  /// How the input's channels lay, and so how those of the next six functions do.
  Layout layout() const noexcept { return layout_; }

  /// T is double, float, or std::complex<double> for complex input.
  template <class T = double> std::vector<T> baseline() const {
    return component<T>(SPF_COMPONENT_BASELINE, layout_);
  }
  template <class T = double> std::vector<T> steps() const {
    return component<T>(SPF_COMPONENT_STEPS, layout_);
  }
  template <class T = double> std::vector<T> pulses() const {
    return component<T>(SPF_COMPONENT_PULSES, layout_);
  }
  template <class T = double> std::vector<T> residual() const {
    return component<T>(SPF_COMPONENT_RESIDUAL, layout_);
  }
  template <class T = double> std::vector<T> denoised() const {
    return component<T>(SPF_COMPONENT_DENOISED, layout_);
  }
  template <class T = double> std::vector<T> corrected() const {
    return component<T>(SPF_COMPONENT_CORRECTED, layout_);
  }

  /// The input less the baseline, in the input's layout.
  std::vector<double> detrended() const {
    std::vector<double> values(samples() * columns());
    const Strided<double> shape(values.data(), samples(), columns(), layout_);
    check(spf_result_detrended(get(), values.data(), samples(), columns(), shape.sample_stride,
                               shape.channel_stride));
    return values;
  }

  /// A component in a layout of your choice, whatever the input's was.
  template <class T = double>
  std::vector<T> component(spf_component which, Layout layout) const {
    if constexpr (std::is_same_v<T, float>) {
      const std::vector<double> exact = component<double>(which, layout);
      std::vector<float> rounded;
      rounded.reserve(exact.size());
      for (double value : exact) rounded.push_back(static_cast<float>(value));
      return rounded;
    } else {
      std::vector<T> values(samples() * columns());
      const Strided<T> shape(values.data(), samples(), columns(), layout);
      copy(which, values.data(), shape.sample_stride, shape.channel_stride);
      return values;
    }
  }

  /// One column after another.
  template <class T = double> std::vector<T> component(spf_component which) const {
    return component<T>(which, Layout::column_major);
  }

  /// Writes sample n of column c to to[n * sample_stride + c * column_stride], and allocates nothing.
  template <class T>
  void copy(spf_component which, T *to, std::size_t sample_stride, std::size_t column_stride) const {
    constexpr bool complex = std::is_same_v<T, std::complex<double>>;
    static_assert(complex || std::is_same_v<T, double>, "T is double or std::complex<double>");
    if (!complex && spf_result_is_complex(get()))
      throw Error(SPF_INVALID_ARGUMENT,
                  "the result is complex: use component<std::complex<double>>");
    constexpr std::size_t unit = complex ? 2 : 1;
    auto *real = reinterpret_cast<double *>(to);
    check(spf_result_component(get(), which, real, complex && real ? real + 1 : nullptr, samples(),
                               columns(), unit * sample_stride, unit * column_stride));
  }

  double cost(std::size_t channel = 0) const { return read<double>(spf_result_cost, channel); }
  double gap(std::size_t channel = 0) const { return read<double>(spf_result_gap, channel); }
  double sigma(std::size_t channel = 0) const { return read<double>(spf_result_sigma, channel); }
  double cutoff(std::size_t channel = 0) const { return read<double>(spf_result_cutoff, channel); }
  bool converged(std::size_t channel = 0) const {
    return read<int>(spf_result_converged, channel) != 0;
  }
  std::size_t iterations(std::size_t channel = 0) const {
    return read<std::size_t>(spf_result_iterations, channel);
  }

  MotionFigures motion(std::size_t channel = 0) const {
    MotionFigures own{};
    check(spf_result_motion(get(), channel, &own.time_in_motion, &own.variance_removed, &own.motion_left));
    return own;
  }

  std::vector<double> lambda(std::size_t channel = 0) const {
    std::vector<double> weights(spf_result_lambda_count(get()));
    for (std::size_t term = 0; term < weights.size(); term++)
      check(spf_result_lambda(get(), channel, term, &weights[term]));
    return weights;
  }

  /// Whether the fit's jumps were tested, as the option Events decides. If not, the papers' methods
  /// list no events and trend filtering no corners, whatever the signal has.
  bool tested(std::size_t channel = 0) const { return read<int>(spf_result_tested, channel) != 0; }

  std::vector<Event> events(std::size_t channel = 0) const {
    std::vector<Event> found;
    for (const spf_event &e : list(spf_result_events, channel))
      found.push_back({e.start, e.end, static_cast<spf_event_kind>(e.kind), e.size, e.error, e.time,
                       e.probability, e.earliest, e.latest, e.channel, e.apex, e.area, e.area_error,
                       e.width, e.severity});
    return found;
  }

  /// Those of every channel, one channel after another.
  std::vector<Event> all_events() const { return events(SPF_ALL_CHANNELS); }

  /// The standard error of each event's size; NaN if the method gives none.
  std::vector<double> event_errors(std::size_t channel = 0) const {
    return of_each_event(&spf_event::error, channel);
  }

  /// Each event's start by Times, or else in seconds by SampleRate, or else in samples.
  std::vector<double> event_times(std::size_t channel = 0) const {
    return of_each_event(&spf_event::time, channel);
  }

  /// One for each event. A method that has none gives NaN, and the event's start twice.
  std::vector<EventProbability> event_probabilities(std::size_t channel = 0) const {
    std::vector<EventProbability> found;
    for (const spf_event &e : list(spf_result_events, channel))
      found.push_back({e.probability, e.earliest, e.latest});
    return found;
  }

  std::vector<Segment> segments(std::size_t channel = 0) const {
    std::vector<Segment> found(read<std::size_t>(spf_result_segment_count, channel));
    for (std::size_t index = 0; index < found.size(); index++) {
      Segment &own = found[index];
      check(spf_result_segment(get(), channel, index, &own.start, &own.end, &own.level, &own.error));
    }
    return found;
  }

  std::vector<Corner> corners(std::size_t channel = 0) const {
    std::vector<Corner> found;
    for (const spf_event &e : list(spf_result_corners, channel))
      found.push_back({e.start, e.end, static_cast<spf_event_kind>(e.kind), e.size, e.error, e.time});
    return found;
  }

  /// Show these to the user: the library prints nothing.
  std::vector<Warning> warnings(std::size_t channel = 0) const {
    std::vector<Warning> found(read<std::size_t>(spf_result_warning_count, channel));
    for (std::size_t index = 0; index < found.size(); index++) {
      int kind = 0;
      char message[SPF_MESSAGE_SIZE];
      check(spf_result_warning(get(), channel, index, &kind, message));
      found[index] = {static_cast<spf_warning_kind>(kind), message};
    }
    return found;
  }

  /// Why a channel of a batch was not solved, if it was not.
  std::optional<Error> error(std::size_t channel = 0) const {
    int status = SPF_OK;
    char message[SPF_MESSAGE_SIZE];
    check(spf_result_status(get(), channel, &status, message));
    if (status == SPF_OK) return std::nullopt;
    return Error(status, message);
  }

  spf_result *get() const noexcept { return handle_.get(); }

private:
  friend class Solver;
  friend class Stream;

  template <class T, class Function> T read(Function function, std::size_t channel) const {
    return detail::fetch<T>(function, get(), channel);
  }

  template <class Function> std::vector<spf_event> list(Function function, std::size_t channel) const {
    std::vector<spf_event> found(
        detail::fetch<std::size_t>(function, get(), channel, nullptr, std::size_t{0}, sizeof(spf_event)));
    check(function(get(), channel, found.data(), found.size(), sizeof(spf_event), nullptr));
    return found;
  }

  std::vector<double> of_each_event(double spf_event::*field, std::size_t channel) const {
    std::vector<double> values;
    for (const spf_event &event : list(spf_result_events, channel)) values.push_back(event.*field);
    return values;
  }

  detail::Handle<spf_result> handle_;
  Layout layout_ = Layout::column_major;
};

} // namespace sparsefilt

#endif
