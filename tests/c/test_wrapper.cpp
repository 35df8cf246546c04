// The C++ header.
#include "handles.h"
#include <array>
#include <sparsefilt.hpp>

using namespace sparsefilt;

namespace {

constexpr std::size_t N = 200;

std::vector<double> matrix(std::size_t n, std::size_t columns) {
  std::unique_ptr<double, void (*)(void *)> y(sample_matrix(n, columns), free);
  return {y.get(), y.get() + n * columns};
}

template <class Call> bool throws(int status, const char *words, Call call) {
  try {
    call();
  } catch (const Error &error) {
    return error.status() == status && strstr(error.what(), words);
  }
  return false;
}

void solves_any_contiguous_range() {
  Solver solver(SPF_METHOD_TARA, Settings()
                                     .set("Cutoff", 0.02)
                                     .set("Order", 1)
                                     .set("Edges", "free")
                                     .set("Sigma", std::vector<double>{0.1})
                                     .set("Lambda", {0.1, 0.5, 0.9}));
  auto y = matrix(N, 2);
  Result result = solver.solve(y, 2);
  auto steps = result.component(SPF_COMPONENT_STEPS);
  CHECK(result.samples() == N && result.channels() == 2 && steps.size() == 2 * N);
  CHECK(steps[N + N / 2] - steps[N + N / 2 - 1] > 3 && result.has(SPF_COMPONENT_PULSES));
  CHECK(result.converged(1) && result.gap(1) <= 1e-8 && result.iterations() > 0 && !result.error());
  CHECK(result.cost() > 0 && result.sigma() == 0.1);
  CHECK(result.lambda(1) == std::vector<double>({0.1, 0.5, 0.9}));

  std::array<double, 2 * N> by_rows{};
  for (std::size_t k = 0; k < 2 * N; k++) by_rows[k % N * 2 + k / N] = y[k];
  Solver moved = std::move(solver);
  moved.solve_into(result, by_rows, 2, Layout::row_major);
  CHECK(result.component(SPF_COMPONENT_STEPS) == steps);
  CHECK(throws(SPF_INVALID_ARGUMENT, "solver is NULL", [&] { solver.solve(y); }));

  const double plain[] = {0, 0, 4, 4};
  result = Solver(SPF_METHOD_TVD, Settings().set("Lambda", 1)).solve(plain);
  CHECK(result.component(SPF_COMPONENT_DENOISED) == std::vector<double>({0.5, 0.5, 3.5, 3.5}));
}

void errors_are_exceptions() {
  Solver solver(SPF_METHOD_TVD);
  auto y = matrix(N, 2);
  CHECK(throws(SPF_INVALID_ARGUMENT, "Order is 0", [] { Settings().set("Order", 0); }));
  CHECK(throws(SPF_INVALID_ARGUMENT, "Cutoff", [] { Solver{SPF_METHOD_FILTER}; }));
  CHECK(throws(SPF_INVALID_ARGUMENT, "divisor", [&] { solver.solve(y, 3); }));
  CHECK(throws(SPF_TOO_SHORT, "empty", [&] { solver.solve(std::vector<double>()); }));
  CHECK(throws(SPF_INVALID_ARGUMENT, "empty", [] { Result().component(SPF_COMPONENT_STEPS); }));
  std::fill_n(y.begin(), N, NAN);
  Result result = solver.solve(y, 2);
  CHECK(result.error(0)->status() == SPF_BAD_DATA && !result.error(1));
}

void progress_can_cancel_or_throw() {
  Solver solver(SPF_METHOD_PATV);
  Result result;
  auto y = matrix(N, 1);
  auto solve = [&](auto progress) {
    solver.solve_into(result, y, 1, Layout::column_major, progress);
  };
  CHECK(throws(SPF_CANCELLED, "cancelled", [&] { solve([](double) { return false; }); }));
  CHECK(throws(-1, "mine", [&] { solve([](double) -> bool { throw Error(-1, "mine"); }); }));
  double last = 0;
  solve([&](double fraction) { return last = fraction, true; });
  CHECK(last == 1);
  last = 0;
  CHECK(solver.solve(y).converged() && last == 0);
}

void complex_input_and_events() {
  auto y = matrix(2000, 1);
  auto events =
      Solver(SPF_METHOD_REMOVE_ARTIFACTS, Settings().set("SampleRate", 10)).solve(y).events();
  CHECK(events.size() >= 2 && events.front().kind != events.back().kind);
  auto found = Solver(SPF_METHOD_DECOMPOSE, Settings()).solve(y);
  CHECK(found.event_errors().size() == found.events().size() && found.event_errors().at(0) > 0);
  CHECK(found.cutoff() > 0);

  std::vector<std::complex<double>> z;
  for (std::size_t i = 0; i < N; i++) z.emplace_back(y[i], -y[i + N]);
  Result result = Solver(SPF_METHOD_ROBUST_WAVELET).solve(z);
  auto denoised = result.component<std::complex<double>>(SPF_COMPONENT_DENOISED);
  auto residual = result.component<std::complex<double>>(SPF_COMPONENT_RESIDUAL);
  for (std::size_t i = 0; i < N; i++) CHECK(std::abs(denoised[i] + residual[i] - z[i]) < 1e-9);
  CHECK(throws(SPF_INVALID_ARGUMENT, "complex", [&] { result.component(SPF_COMPONENT_DENOISED); }));
}

void every_method_returns_what_it_declares() {
  std::vector<double> y(400);
  for (std::size_t i = 0; i < y.size(); i++) y[i] = std::sin(double(i * i)) + 5 * (i % 200 >= 90);
  for (int method = 0; method < METHODS; method++) {
    check_case = method_name(method);
    Settings settings;
    tell_the_least(method, settings.get());
    Result result = Solver(static_cast<spf_method>(method), settings).solve(y, 2);
    CHECK(result.lambda().size() == spf_method_lambda_count(method) && !result.error());
    for (int which = 0; which < COMPONENTS; which++) {
      auto named = static_cast<spf_component>(which);
      CHECK(result.has(named) == (spf_method_has_component(method, which) != 0));
      CHECK(!result.has(named) || result.component(named).size() == y.size());
    }
  }
  check_case = "";
}

void find_steps_lists_segments() {
  std::vector<double> y;
  uint64_t state = 1;
  for (int i = 0; i < 400; i++) y.push_back(4 * (i >= 300) + 0.3 * (uniform(&state) - 0.5));
  Result result = Solver(SPF_METHOD_FIND_STEPS, Settings().set("MinSize", 1)).solve(y, 2);
  CHECK(result.segments(0).size() == 1 && result.event_probabilities(0).empty());
  auto [start, end, level, error] = result.segments(1).at(1);
  CHECK(start == 100 && end == 199 && std::abs(level - 4) < 0.05 && error > 0 && error < 0.1);
  auto [probability, earliest, latest] = result.event_probabilities(1).at(0);
  CHECK(probability > 0.9 && earliest == 100 && latest == 100);
}

void events_and_corners_have_times() {
  std::vector<double> stepped, bent;
  uint64_t state = 1;
  for (int i = 0; i < 400; i++) {
    stepped.push_back(4 * (i >= 300) + 0.3 * uniform(&state));
    bent.push_back(std::abs(i - 100) + 0.1 * uniform(&state));
  }
  Settings settings;
  settings.set("SampleRate", 8);
  Result steps = Solver(SPF_METHOD_LPFTVD, settings).solve(stepped);
  CHECK(steps.tested() && steps.event_times() == std::vector<double>{37.5});
  CHECK(std::abs(steps.events().at(0).size - 4) < 3 * steps.event_errors().at(0));
  auto corner = Solver(SPF_METHOD_TREND_FILTER, settings).solve(bent).corners().at(0);
  CHECK(corner.start == 100 && corner.time == 12.5 && std::abs(corner.size - 16) < 3 * corner.error);
  CHECK(!Solver(SPF_METHOD_TVD, settings.set("Events", false)).solve(stepped).tested());
}

void a_wild_sample_is_a_warning() {
  std::vector<double> y = matrix(N, 2);
  y[N + 7] = 1e30;
  Result result = Solver(SPF_METHOD_TVD).solve(y, 2);
  CHECK(result.warnings(0).empty() && result.warnings(1).back().kind == SPF_WARNING_WILD_SAMPLE);
  CHECK(result.warnings(1).back().message.find("sample 8") != std::string::npos);
}

void a_stream_takes_each_type_and_layout() {
  const auto y = matrix(N, 2);
  std::vector<std::int16_t> counts(2 * N);
  std::vector<float> singles(2 * N);
  for (std::size_t k = 0; k < 2 * N; k++)
    singles[k] = counts[k % N * 2 + k / N] = static_cast<std::int16_t>(100 * y[k]);
  Settings settings;
  settings.set("Cutoff", 0.05).set("Lag", 40);
  Stream a(SPF_METHOD_LPFTVD, settings, 2), b(SPF_METHOD_LPFTVD, settings, 2);
  CHECK(a.channels() == 2 && a.lag() == 40 && a.opening() > 40);
  CHECK(throws(SPF_INVALID_ARGUMENT, "divisor", [&] { a.push(std::vector<double>(3)); }));
  Result first = a.push(counts, Layout::row_major), second = b.push(singles);
  CHECK(first.samples() >= N - 40 && first.events(1).back().start == N / 2);
  CHECK(first.component(SPF_COMPONENT_STEPS) == second.component(SPF_COMPONENT_STEPS));
  b.push_into(second, y.data(), 0, 1, N);
  CHECK(second.component(SPF_COMPONENT_STEPS).empty() && second.offset() == first.samples());
  CHECK(a.finish().samples() == N - first.samples());
  CHECK(throws(SPF_INVALID_ARGUMENT, "whole record", [] { Stream{SPF_METHOD_PATV}; }));
}

void peaks_have_their_shape() {
  std::vector<double> y;
  for (int t = 0; t < 200; t++)
    for (int c = 1; c <= 2; c++) y.push_back(7 + 50 * c * std::exp(-std::pow((t - 60.5) / 4, 2)) + 0.1 * std::sin(t * t));
  const Result r = beads(Strided(y.data(), 200, 2, Layout::row_major), {{"SampleRate", 2}});
  const Event peak = r.events(1).at(0);
  CHECK(std::abs(peak.apex - 30.25) < 0.1 && std::abs(peak.width - 3.33) < 0.1);
  CHECK(std::abs(peak.area - 354.5) < 5 && peak.area_error < 2 && std::isnan(Event{}.width));
  CHECK(std::abs(r.detrended()[121] - (y[121] - 7)) < 0.2);
}

void each_method_has_a_function() {
  const auto y = matrix(N, 2);
  const Strided both(y.data(), N, 2);
  const Options cut = {{"Cutoff", 0.02}}, brief = {{"MaxIterations", 3}};
  const Result results[] = {
      lpftvd(both, cut), lpfcsd(both, cut), tara(both, cut), patv(both), tvd(both), mtvd(both),
      solve(SPF_METHOD_FILTER, both, cut), robust_wavelet(both, brief),
      robust_wavelet2(Strided(y.data(), N / 2, 4), brief),
      waveshrink(both), watar(both), remove_artifacts(both, 10), decompose(both), correct_motion(both, 10),
      beads(both, cut), sass(both, cut), trend_filter(both), find_steps(both)};
  CHECK(int(COUNT(results)) == METHODS);
  CHECK(results[SPF_METHOD_CORRECT_MOTION].motion(1).time_in_motion <= 1 && std::isnan(results[0].motion().motion_left));
  for (int method = 0; method < METHODS; method++) {
    check_case = method_name(method);
    Settings settings;
    tell_the_least(method, settings.get());
    const Result expected = Solver(spf_method(method), settings).solve(y, takes_image(method) ? 4 : 2);
    CHECK(same_results(results[method].get(), expected.get()));
  }
  check_case = "";
  CHECK(lowpass(both, cut) == results[SPF_METHOD_FILTER].baseline());
  CHECK(highpass(both, cut) == results[SPF_METHOD_FILTER].residual());
}

void options_come_in_braces() {
  const auto y = matrix(N, 1);
  const std::size_t order = 1;
  const std::vector<double> weights = {0.1, 0.5, 0.9};
  const Result r = tara(y, {{"Cutoff", 0.02}, {"order", order}, {"Lambda", weights}, {"Events", true}});
  CHECK(r.lambda() == weights && r.tested() && r.cutoff() == 0.02);
  Solver solver(SPF_METHOD_TARA, {{"Cutoff", 0.02}, {"Order", 1}, {"Lambda", {0.1, 0.5, 0.9}}});
  CHECK(solver.solve(y).cost() == r.cost() && Solver(SPF_METHOD_TVD, {}).solve(y).cost() == tvd(y).cost());
  CHECK(tvd(y, {{"Penalty", "mc"}}).cost() != tvd(y).cost() && tvd(y, {{"Lambda", 0}}).lambda()[0] == 0);
  CHECK(Solver(SPF_METHOD_TVD, {{"Penalty", "mc"}}).solve(y).cost() == tvd(y, {{"Penalty", "mc"}}).cost());
  CHECK(throws(SPF_INVALID_ARGUMENT, "tvd takes", [&] { tvd(y, {{"Lamda", 1}}); }));
  CHECK(!strstr(spf_last_error(), "Cutoff"));
  CHECK(throws(SPF_INVALID_ARGUMENT, ", Lag", [] { Stream(SPF_METHOD_TVD, {{"Lags", 1}}, 2); }));
}

void output_has_the_inputs_layout() {
  auto y = matrix(N, 2);
  std::vector<float> frames(2 * N);
  std::vector<double> padded(5 * N);
  for (std::size_t k = 0; k < 2 * N; k++)
    padded[k % N * 5 + k / N * 2] = y[k] = frames[k % N * 2 + k / N] = float(y[k]);
  Solver solver(SPF_METHOD_TARA, {{"Cutoff", 0.02}});
  Result r = solver.solve(y, 2);
  const auto by_columns = r.corrected(), by_rows = r.component(SPF_COMPONENT_CORRECTED, Layout::row_major);
  for (std::size_t k = 0; k < 2 * N; k++) {
    CHECK(by_rows[k % N * 2 + k / N] == by_columns[k]);
    if (k % 99 == 0) CHECK(std::abs(by_columns[k] + r.steps()[k] + r.pulses()[k] - y[k]) < 1e-9);
  }
  CHECK(solver.solve(padded.data(), N, 2, 5, 2).corrected() == by_rows);
  solver.solve_into(r, frames, 2, Layout::row_major);
  CHECK(r.corrected() == by_rows && r.component(SPF_COMPONENT_CORRECTED) == by_columns);
  CHECK(r.corrected<float>()[7] == float(by_rows[7]));
  CHECK(throws(SPF_TOO_SHORT, "", [&] { solver.solve_into(r, Strided(y.data(), 1, 2)); }));
  CHECK(r.layout() == Layout::row_major);
  r.copy(SPF_COMPONENT_CORRECTED, padded.data() + 1, 5, 2);
  CHECK(padded[5 + 3] == by_rows[3] && padded[5 + 2] == y[N + 1]);

  Stream stream(SPF_METHOD_TVD, {{"Lambda", 0}, {"Lag", 50}}, 2);
  std::vector<float> out;
  for (std::size_t n = 0; n < N; n++)
    for (float x : stream.push(Strided(&frames[2 * n], 1, 2, Layout::row_major)).denoised<float>()) out.push_back(x);
  for (float x : stream.finish().denoised<float>()) out.push_back(x);
  CHECK(out == frames);
}

void an_event_has_every_field_and_binds_to_four() {
  const auto y = matrix(N, 2);
  const Result r = decompose(Strided(y.data(), N, 2), {{"SampleRate", 4}});
  Event step = r.all_events().back();
  CHECK(r.all_events().size() == 4 && step.channel == 1 && kind_name(step.kind) == std::string("step"));
  CHECK(step.time == N / 8 && step.earliest == N / 2 && step.latest == N / 2 && step.probability > 0.9);
  CHECK(std::abs(step.size - 4) < 3 * step.error && step.error < 0.2);
  auto &[start, end, kind, size] = step;
  size = 7;
  const auto [first, last, same_kind, same_size] = Event{start, end, kind, step.size};
  CHECK(first == N / 2 && last == end && same_kind == SPF_EVENT_STEP && same_size == 7);
}

} // namespace

int main() {
  each_method_has_a_function();
  peaks_have_their_shape();
  options_come_in_braces();
  output_has_the_inputs_layout();
  an_event_has_every_field_and_binds_to_four();
  a_stream_takes_each_type_and_layout();
  solves_any_contiguous_range();
  errors_are_exceptions();
  progress_can_cancel_or_throw();
  complex_input_and_events();
  find_steps_lists_segments();
  events_and_corners_have_times();
  every_method_returns_what_it_declares();
  a_wild_sample_is_a_warning();
}
