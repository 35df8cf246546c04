// sparsefilt for C++17: owning handles, exceptions, ranges and matrices over sparsefilt.h.
// SPDX-License-Identifier: MIT
#ifndef SPARSEFILT_HPP
#define SPARSEFILT_HPP

#include "sparsefilt.h"

#include <complex>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace sparsefilt {

/// A failed call, with the library's message.
class Error : public std::runtime_error {
public:
  Error(int status, const char *message) : std::runtime_error(message), status_(status) {}
  /// An spf_status.
  int status() const noexcept { return status_; }

private:
  int status_;
};

/// Throws unless `status` is SPF_OK. It suits any C function: check(spf_tvd(...)).
inline void check(int status) {
  if (status != SPF_OK) throw Error(status, spf_last_error());
}

/// How the channels of a matrix lie in a range.
enum class Layout { column_major, row_major };

namespace detail {

struct Free {
  void operator()(spf_settings *handle) const noexcept { spf_settings_free(handle); }
  void operator()(spf_solver *handle) const noexcept { spf_solver_free(handle); }
  void operator()(spf_stream *handle) const noexcept { spf_stream_free(handle); }
  void operator()(spf_result *handle) const noexcept { spf_result_free(handle); }
};

template <class T> using Handle = std::unique_ptr<T, Free>;

/// Calls a C function whose last argument is its output.
template <class T, class Function, class... Arguments>
T fetch(Function function, Arguments... arguments) {
  T value{};
  check(function(arguments..., &value));
  return value;
}

template <class Range>
using Element =
    std::remove_cv_t<std::remove_pointer_t<decltype(std::data(std::declval<const Range &>()))>>;

template <class Range> using IfDoubles = std::enable_if_t<std::is_same_v<Element<Range>, double>>;

/// Whether Member<Range> compiles.
template <template <class> class Member, class Range, class = void> constexpr bool has = false;
template <template <class> class Member, class Range>
constexpr bool has<Member, Range, std::void_t<Member<const Range &>>> = true;

template <class R> using Strides = decltype(std::declval<R>().rowStride());
template <class R> using Table = decltype(std::declval<R>().rows() * std::declval<R>().cols());
template <class R> using Shape = decltype(std::size(std::declval<R>().shape()));
template <class R> using Dimensions = decltype(std::size(std::declval<R>().dimensions()));
template <class R>
using Iterators = std::enable_if_t<std::is_same_v<decltype(*std::begin(std::declval<R>())),
                                                  const Element<std::remove_reference_t<R>> &>>;

template <class Extents> bool is_flat(const Extents &extents) {
  int axes = 0;
  for (decltype(std::size(extents)) k = 0; k < std::size(extents); k++) axes += extents[k] > 1;
  return axes <= 1;
}

/// The elements of a range in their stored order, and side by side. data() and size() alone do not
/// show that they are: those of a row or a block are copied.
template <class Range> class Packed {
public:
  explicit Packed(const Range &range)
      : data_(std::data(range)), size_(static_cast<std::size_t>(std::size(range))) {
    if (size_ == 0) return;
    if constexpr (has<Strides, Range>) {
      const std::ptrdiff_t down = range.rowStride(), across = range.colStride();
      is_by_rows_ = Range::IsRowMajor;
      length_ = static_cast<std::size_t>(is_by_rows_ ? range.cols() : range.rows());
      is_matrix_ = length_ > 1 && length_ < size_;
      gather(is_by_rows_ ? across : down, is_by_rows_ ? down : across);
    } else {
      if constexpr (has<Table, Range>) is_matrix_ = range.rows() > 1 && range.cols() > 1;
      else if constexpr (has<Shape, Range>) is_matrix_ = !is_flat(range.shape());
      else if constexpr (has<Dimensions, Range>) is_matrix_ = !is_flat(range.dimensions());
      if constexpr (has<Iterators, Range>) {
        const auto first = std::begin(range);
        const auto last = std::next(first, static_cast<std::ptrdiff_t>(size_ - 1));
        if (&*first != data_ || &*last != data_ + size_ - 1) copy_.assign(first, std::next(last));
      }
    }
  }

  const Element<Range> *data() const noexcept { return copy_.empty() ? data_ : copy_.data(); }
  std::size_t size() const noexcept { return size_; }

  /// The channels, if the caller did not say: a matrix has one a column.
  std::size_t columns() const {
    if (!is_matrix_) return 1;
    if (length_ == 0)
      throw Error(SPF_INVALID_ARGUMENT, "y has more than one axis: give its channels and layout");
    return is_by_rows_ ? length_ : size_ / length_;
  }

  Layout layout() const noexcept { return is_by_rows_ ? Layout::row_major : Layout::column_major; }

  /// The layout that makes each row or each column a channel. Only a square needs to be `told`.
  Layout layout(std::size_t channels, Layout told) const {
    if (channels == 0 || size_ % channels != 0)
      throw Error(SPF_INVALID_ARGUMENT, "channels must be a divisor of the size of y");
    if (!is_matrix_ || length_ == 0 || channels == 1) return told;
    const std::size_t lines = size_ / length_;
    if (channels == length_) return channels == lines ? told : Layout::row_major;
    if (channels == lines || (lines % channels == 0 && told == Layout::column_major))
      return Layout::column_major;
    throw Error(SPF_INVALID_ARGUMENT, "channels must be the number of y's columns or of its rows");
  }

  /// The same for a stream's block. Its length varies, so its shape must not decide.
  Layout block_layout(std::size_t channels, Layout told) const {
    if (!is_matrix_ || length_ == 0) return layout(channels, told);
    if (columns() != channels)
      throw Error(SPF_INVALID_ARGUMENT, "the block must have one column for each channel");
    return layout();
  }

private:
  void gather(std::ptrdiff_t inner, std::ptrdiff_t outer) {
    const auto length = static_cast<std::ptrdiff_t>(length_);
    const auto lines = static_cast<std::ptrdiff_t>(size_ / length_);
    if ((length == 1 || inner == 1) && (lines == 1 || outer == length)) return;
    copy_.reserve(size_);
    for (std::ptrdiff_t j = 0; j < lines; j++)
      for (std::ptrdiff_t i = 0; i < length; i++) copy_.push_back(data_[i * inner + j * outer]);
  }

  const Element<Range> *data_;
  std::size_t size_;
  /// The length of a stored column or row, or 0 if the type does not tell.
  std::size_t length_ = 0;
  bool is_by_rows_ = false, is_matrix_ = false;
  std::vector<Element<Range>> copy_;
};

} // namespace detail

/// Options by name, as in set("Cutoff", 0.02).set("Edges", "pinned"). The typed C setters take
/// get().
class Settings {
public:
  Settings() : handle_(detail::fetch<spf_settings *>(spf_settings_new)) {}

  Settings &set(const std::string &name, double value) { return set(name, {value}); }

  Settings &set(const std::string &name, std::initializer_list<double> values) {
    return set<std::initializer_list<double>>(name, values);
  }

  template <class Range, class = detail::IfDoubles<Range>>
  Settings &set(const std::string &name, const Range &values) {
    const detail::Packed<Range> packed(values);
    check(spf_settings_set_numbers(get(), name.c_str(), packed.data(), packed.size()));
    return *this;
  }

  Settings &set(const std::string &name, const std::string &text) {
    check(spf_settings_set_text(get(), name.c_str(), text.c_str()));
    return *this;
  }

  spf_settings *get() const noexcept { return handle_.get(); }

private:
  detail::Handle<spf_settings> handle_;
};

/// One artifact. `start` and `end` are its first and last samples.
struct Event {
  std::size_t start, end;
  spf_event_kind kind;
  double size;
};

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

/// A reason why a channel's optimum may not be the answer that was wanted.
struct Warning {
  spf_warning_kind kind;
  std::string message;
};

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

  /// A component, one column after another. T is std::complex<double> for complex input.
  template <class T = double> std::vector<T> component(spf_component which) const {
    constexpr bool complex = std::is_same_v<T, std::complex<double>>;
    static_assert(complex || std::is_same_v<T, double>, "T is double or std::complex<double>");
    if (!complex && spf_result_is_complex(get()))
      throw Error(SPF_INVALID_ARGUMENT,
                  "the result is complex: use component<std::complex<double>>");
    std::vector<T> values(samples() * columns());
    constexpr std::size_t stride = complex ? 2 : 1;
    auto *real = reinterpret_cast<double *>(values.data());
    check(spf_result_component(get(), which, real, complex && real ? real + 1 : nullptr, samples(),
                               columns(), stride, stride * samples()));
    return values;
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
    std::vector<Event> found(read<std::size_t>(spf_result_event_count, channel));
    for (std::size_t index = 0; index < found.size(); index++) {
      Event &event = found[index];
      int kind = 0;
      check(spf_result_event(get(), channel, index, &event.start, &event.end, &kind, &event.size));
      event.kind = static_cast<spf_event_kind>(kind);
    }
    return found;
  }

  /// The standard error of each event's size; NaN if the method gives none.
  std::vector<double> event_errors(std::size_t channel = 0) const {
    return of_each_event(spf_result_event_error, channel);
  }

  /// Each event's start by Times, or else in seconds by SampleRate, or else in samples.
  std::vector<double> event_times(std::size_t channel = 0) const {
    return of_each_event(spf_result_event_time, channel);
  }

  /// One for each event. A method that has none gives NaN, and the event's start twice.
  std::vector<EventProbability> event_probabilities(std::size_t channel = 0) const {
    std::vector<EventProbability> found(read<std::size_t>(spf_result_event_count, channel));
    for (std::size_t index = 0; index < found.size(); index++) {
      auto &[probability, earliest, latest] = found[index];
      check(spf_result_event_probability(get(), channel, index, &probability, &earliest, &latest));
    }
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
    std::vector<Corner> found(read<std::size_t>(spf_result_corner_count, channel));
    for (std::size_t index = 0; index < found.size(); index++) {
      Corner &own = found[index];
      int kind = 0;
      check(spf_result_corner(get(), channel, index, &own.start, &own.end, &kind, &own.size,
                              &own.error, &own.time));
      own.kind = static_cast<spf_event_kind>(kind);
    }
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
  template <class T, class Function> T read(Function function, std::size_t channel) const {
    return detail::fetch<T>(function, get(), channel);
  }

  template <class Function>
  std::vector<double> of_each_event(Function function, std::size_t channel) const {
    std::vector<double> values(read<std::size_t>(spf_result_event_count, channel));
    for (std::size_t index = 0; index < values.size(); index++)
      check(function(get(), channel, index, &values[index]));
    return values;
  }

  detail::Handle<spf_result> handle_;
};

/// A method with its settings. It keeps its workspace between calls.
class Solver {
public:
  explicit Solver(spf_method method, const Settings &settings = Settings())
      : handle_(detail::fetch<spf_solver *>(spf_solver_new, method, settings.get())) {}

  /// Solves a range of double or std::complex<double>. An Eigen matrix or view has one channel a
  /// column, unless it is a single row.
  template <class Range> Result solve(const Range &y) {
    Result result;
    solve_into(result, y);
    return result;
  }

  /// Solves a range that holds several channels. For an Eigen matrix they are its columns or its
  /// rows, whichever it has that many of.
  template <class Range>
  Result solve(const Range &y, std::size_t channels, Layout layout = Layout::column_major) {
    Result result;
    solve_into(result, y, channels, layout);
    return result;
  }

  /// Like solve, but recycles the memory of `result`, which stays as it was on error.
  template <class Range> void solve_into(Result &result, const Range &y) {
    const detail::Packed<Range> packed(y);
    check(run(result, packed, packed.columns(), packed.layout()));
  }

  template <class Range>
  void solve_into(Result &result, const Range &y, std::size_t channels,
                  Layout layout = Layout::column_major) {
    check(run(result, detail::Packed<Range>(y), channels, layout));
  }

  /// Calls `progress(fraction)` on this thread. It cancels by returning false, or by throwing,
  /// and then its exception comes out of this call.
  template <class Range, class Progress>
  void solve_into(Result &result, const Range &y, std::size_t channels, Layout layout,
                  Progress progress) {
    struct Relay {
      spf_solver *solver;
      Progress &progress;
      std::exception_ptr thrown;
      ~Relay() { spf_solver_set_progress(solver, nullptr, nullptr); }
    } relay{get(), progress, nullptr};
    spf_progress report = [](double fraction, void *context) noexcept {
      auto &self = *static_cast<Relay *>(context);
      try {
        return self.progress(fraction) ? 0 : 1;
      } catch (...) {
        self.thrown = std::current_exception();
        return 1;
      }
    };
    check(spf_solver_set_progress(get(), report, &relay));
    int status = run(result, detail::Packed<Range>(y), channels, layout);
    if (relay.thrown) std::rethrow_exception(relay.thrown);
    check(status);
  }

  spf_solver *get() const noexcept { return handle_.get(); }

private:
  template <class Range>
  int run(Result &result, const detail::Packed<Range> &y, std::size_t channels, Layout told) {
    constexpr bool complex = std::is_same_v<detail::Element<Range>, std::complex<double>>;
    static_assert(complex || std::is_same_v<detail::Element<Range>, double>,
                  "y holds double or std::complex<double>");
    const Layout layout = y.layout(channels, told);
    const std::size_t samples = y.size() / channels, unit = complex ? 2 : 1;
    const std::size_t down = layout == Layout::row_major ? unit * channels : unit;
    const std::size_t across = layout == Layout::row_major ? unit : unit * samples;
    const auto *real = reinterpret_cast<const double *>(y.data());
    if (complex && samples > 0)
      return spf_solve_complex(get(), real, real + 1, samples, channels, down, across,
                               result.get());
    return spf_solve(get(), real, samples, channels, down, across, result.get());
  }

  detail::Handle<spf_solver> handle_;
};

/// A method that takes its samples block by block. Each comes out at most lag() samples later, and
/// then never changes. Events count from the stream's start.
class Stream {
public:
  explicit Stream(spf_method method, const Settings &settings = Settings(),
                  std::size_t channels = 1)
      : handle_(detail::fetch<spf_stream *>(spf_stream_new, method, settings.get(), channels)) {}

  std::size_t channels() const noexcept { return spf_stream_channels(get()); }
  std::size_t lag() const noexcept { return spf_stream_lag(get()); }
  /// The samples from which it learns the settings that were left out.
  std::size_t opening() const noexcept { return spf_stream_opening(get()); }

  /// Takes a range of double, float or std::int16_t, and returns the samples and the events that
  /// are now final. There may be none. Interleaved channels are Layout::row_major. An Eigen matrix
  /// has one channel a column, however it is stored.
  template <class Range> Result push(const Range &block, Layout layout = Layout::column_major) {
    Result result;
    push_into(result, block, layout);
    return result;
  }

  /// Like push, but recycles `result`. On error it and the stream stay as they were.
  template <class Range>
  void push_into(Result &result, const Range &block, Layout layout = Layout::column_major) {
    const detail::Packed<Range> y(block);
    const bool is_interleaved = y.block_layout(channels(), layout) == Layout::row_major;
    const std::size_t samples = y.size() / channels();
    push_into(result, y.data(), samples, is_interleaved ? channels() : 1,
              is_interleaved ? 1 : samples);
  }

  /// Sample n of channel c is y[n * sample_stride + c * channel_stride]. This allocates nothing
  /// once `result` has had a block as long.
  template <class T>
  void push_into(Result &result, const T *y, std::size_t samples, std::size_t sample_stride,
                 std::size_t channel_stride) {
    check(push_of(y)(get(), y, samples, channels(), sample_stride, channel_stride, result.get()));
  }

  /// Ends the stream, and returns all that had not come out.
  Result finish() {
    Result result;
    check(spf_stream_finish(get(), result.get()));
    return result;
  }

  spf_stream *get() const noexcept { return handle_.get(); }

private:
  static auto push_of(const double *) { return spf_stream_push; }
  static auto push_of(const float *) { return spf_stream_push_float; }
  static auto push_of(const std::int16_t *) { return spf_stream_push_int16; }

  detail::Handle<spf_stream> handle_;
};

} // namespace sparsefilt

#endif
