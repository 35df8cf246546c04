// The contract of spf_solve for every method, and the result's accessors.
#include "handles.h"
#include <pthread.h>

enum { N = 200, COLUMNS = SCALED(9, 2), SIZE = N * COLUMNS };

static void contract(int method) {
  spf_solver *solver = solver_on_threads(method, 1), *parallel = solver_on_threads(method, 3);
  spf_result *first = new_result(), *second = new_result();
  double *y = sample_matrix(N, COLUMNS), *by_rows = doubles(SIZE, 0);
  for (size_t k = 0; k < SIZE; k++) by_rows[k % N * COLUMNS + k / N] = y[k];

  OK(spf_solve(solver, y, N, COLUMNS, 1, N, first));
  CHECK(spf_result_samples(first) == N && spf_result_columns(first) == COLUMNS);
  CHECK(spf_result_channels(first) == (takes_image(method) ? 1 : COLUMNS));
  CHECK(!spf_result_is_complex(first));
  size_t segment_count;
  OK(spf_result_segment_count(first, 0, &segment_count));
  CHECK((segment_count > 0) == spf_method_has_feature(method, SPF_FEATURE_SEGMENTS));
  CHECK(spf_result_lambda_count(first) == spf_method_lambda_count(method));
  for (int which = 0; which < COMPONENTS; which++)
    CHECK(spf_result_has(first, which) == spf_method_has_component(method, which));
  CHECK((spf_solve_complex(solver, y, y, N, COLUMNS, 1, N, second) == SPF_OK) ==
        spf_method_has_feature(method, SPF_FEATURE_COMPLEX));
  OK(spf_solve(parallel, by_rows, N, COLUMNS, COLUMNS, 1, second));
  CHECK(same_results(first, second));
  for (size_t k = 0; k < SIZE; k++) CHECK(by_rows[k % N * COLUMNS + k / N] == y[k]);

  if (spf_result_has(first, SPF_COMPONENT_RESIDUAL) &&
      spf_result_has(first, SPF_COMPONENT_DENOISED)) {
    double *denoised = component(first, SPF_COMPONENT_DENOISED);
    OK(spf_result_component(first, SPF_COMPONENT_RESIDUAL, by_rows, NULL, N, COLUMNS, COLUMNS, 1));
    for (size_t k = 0; k < SIZE; k++)
      CHECK(fabs(denoised[k] + by_rows[k % N * COLUMNS + k / N] - y[k]) < 1e-9);
    free(denoised);
  }

  // No refusal touches the result or spoils the solver.
  const int invalid = SPF_INVALID_ARGUMENT;
  REFUSED(spf_solve(NULL, y, N, 1, 1, N, second), invalid, "solver is NULL");
  REFUSED(spf_solve(solver, NULL, N, 1, 1, N, second), invalid, "y is NULL");
  REFUSED(spf_solve(solver, y, N, 1, 1, N, NULL), invalid, "result is NULL");
  REFUSED(spf_solve(solver, (double *)((char *)y + 4), N, 1, 1, N, second), invalid, "aligned");
  REFUSED(spf_solve(solver, y, 0, 1, 1, 0, second), SPF_TOO_SHORT, "empty");
  REFUSED(spf_solve(solver, y, N, 0, 1, N, second), SPF_TOO_SHORT, "empty");
  REFUSED(spf_solve(solver, y, SIZE_MAX, 1, 1, 0, second), SPF_TOO_LARGE, "samples");
  REFUSED(spf_solve(solver, y, N, SIZE_MAX, 1, 0, second), SPF_TOO_LARGE, "channels");
  REFUSED(spf_solve(solver, y, N, 2, (size_t)-1, N, second), SPF_TOO_LARGE, "overflow");
  double kept = y[N + 4];
  y[N + 4] = INFINITY;
  REFUSED(spf_solve(solver, y + N, N, 1, 1, N, second), SPF_BAD_DATA, "Inf");
  CHECK(same_results(first, second));
  if (!takes_image(method)) {
    OK(spf_solve(solver, y, N, COLUMNS, 1, N, second));
    for (size_t j = 0; j < COLUMNS; j++) {
      int status;
      OK(spf_result_status(second, j, &status, NULL));
      CHECK(status == (j == 1 ? SPF_BAD_DATA : SPF_OK));
    }
  }
  y[N + 4] = kept;
  OK(spf_solve(solver, y, N, COLUMNS, 1, N, second));
  CHECK(same_results(first, second));

  spf_solver_free(solver), spf_solver_free(parallel);
  spf_result_free(first), spf_result_free(second), free(y), free(by_rows);
}

static void accessors(void) {
  const int invalid = SPF_INVALID_ARGUMENT, steps = SPF_COMPONENT_STEPS;
  spf_solver *solver = solver_on_threads(SPF_METHOD_LPFTVD, 1);
  spf_result *result = new_result();
  double *y = sample_matrix(N, 2), *x = doubles(2 * N, 7), *z = doubles(2 * N, 7);
  CHECK(spf_result_samples(result) == 0 && spf_result_channels(NULL) == 0);
  REFUSED(spf_result_component(result, steps, x, z, N, 2, 1, N), invalid, "empty");

  for (size_t i = 0; i < N; i++) y[i] = NAN;
  OK(spf_solve(solver, y, N, 2, 1, N, result));
  spf_solver_free(solver);
  int status, converged;
  char message[SPF_MESSAGE_SIZE];
  OK(spf_result_status(result, 0, &status, message));
  CHECK(status == SPF_BAD_DATA && strstr(message, "NaN"));
  OK(spf_result_status(result, 1, &status, message));
  CHECK(status == SPF_OK && message[0] == 0);

  REFUSED(spf_result_component(result, SPF_COMPONENT_PULSES, x, z, N, 2, 1, N), invalid, "lacks");
  REFUSED(spf_result_component(result, COMPONENTS, x, z, N, 2, 1, N), invalid, "component is 6");
  REFUSED(spf_result_component(result, steps, x, z, N, 1, 1, N), invalid, "200 x 2");
  REFUSED(spf_result_component(result, steps, x, z, N, 2, 1, N - 1), invalid, "apart");
  REFUSED(spf_result_component(result, steps, x, z, N, 2, 1, SIZE_MAX), SPF_TOO_LARGE, "overflow");
  CHECK(all_are(x, 2 * N, 7) && all_are(z, 2 * N, 7));
  OK(spf_result_component(result, steps, x, z, N, 2, 1, N));
  CHECK(isnan(x[0]) && x[N + N / 2] - x[N + N / 2 - 1] > 3 && all_are(z, 2 * N, 0));

  double cost, gap, sigma, lambda, recomputed = 0, *r = component(result, SPF_COMPONENT_RESIDUAL);
  size_t iterations;
  OK(spf_result_cost(result, 1, &cost));
  OK(spf_result_gap(result, 1, &gap));
  OK(spf_result_sigma(result, 1, &sigma));
  OK(spf_result_lambda(result, 1, 0, &lambda));
  OK(spf_result_iterations(result, 1, &iterations));
  OK(spf_result_converged(result, 1, &converged));
  for (size_t i = N; i < 2 * N; i++)
    recomputed += r[i] * r[i] / 2 + (i > N ? lambda * fabs(x[i] - x[i - 1]) : 0);
  CHECK(fabs(recomputed / cost - 1) < 1e-9 && fabs(sigma - 0.1) < 0.04);
  CHECK(converged == 1 && gap <= 1e-8 && iterations > 0 && spf_result_lambda_count(result) == 1);
  REFUSED(spf_result_cost(result, 2, &cost), invalid, "channel is 2");
  REFUSED(spf_result_lambda(result, 1, 1, &lambda), invalid, "term is 1");
  REFUSED(spf_result_gap(NULL, 0, &gap), invalid, "result is NULL");
  spf_result_free(result), free(y), free(x), free(z), free(r);
}

static void events(int method) {
  enum { LONG = 2000 };
  spf_solver *solver = solver_on_threads(method, 1);
  spf_result *result = new_result();
  double *y = sample_signal(LONG, 3), size;
  OK(spf_solve(solver, y, LONG, 1, 1, LONG, result));
  size_t count, start, end;
  int kind, found = 0;
  OK(spf_result_event_count(result, 0, &count));
  for (size_t k = 0; k < count; k++) {
    OK(spf_result_event(result, 0, k, &start, &end, &kind, &size));
    CHECK(start <= end && end < LONG);
    found += kind == SPF_EVENT_STEP && start <= LONG / 2 && end >= LONG / 2 && fabs(size - 4) < 1;
    found += kind == SPF_EVENT_PULSE && start <= LONG / 4 && end > LONG / 4 && fabs(size - 5) < 1;
  }
  CHECK(found == 2);
  double probability;
  size_t earliest, latest;
  OK(spf_result_event_probability(result, 0, count - 1, &probability, &earliest, &latest));
  if (spf_method_has_feature(method, SPF_FEATURE_PROBABILITIES))
    CHECK(probability > 0 && probability <= 1 && earliest <= start && start <= latest);
  else CHECK(isnan(probability) && earliest == start && latest == start);
  REFUSED(spf_result_event_probability(result, 0, count, NULL, NULL, NULL), SPF_INVALID_ARGUMENT,
          "index");
  OK(spf_result_event_error(result, 0, 0, &size));
  CHECK(spf_method_has_feature(method, SPF_FEATURE_ERRORS) ? size > 0 && size < 1 : isnan(size));
  OK(spf_result_cutoff(result, 0, &size));
  size_t values = 0;
  for (int which = 0; which < COMPONENTS; which++) values += LONG * spf_result_has(result, which);
  double *packed = doubles(values, 7), *last = doubles(LONG, 7), figures[SPF_PACKED_FIGURES];
  REFUSED(spf_result_pack(result, packed, values, figures, 1), SPF_INVALID_ARGUMENT, "figures has");
  CHECK(packed[0] == 7);
  OK(spf_result_pack(result, packed, values, figures, SPF_PACKED_FIGURES));
  OK(spf_result_component(result, SPF_COMPONENT_CORRECTED, last, NULL, LONG, 1, 1, LONG));
  CHECK(memcmp(last, packed + values - LONG, sizeof(double) * LONG) == 0);
  CHECK(figures[0] == SPF_OK && figures[5] == 1 && memcmp(&figures[7], &size, sizeof size) == 0);
  free(packed), free(last);
  CHECK(default_kind(method, "Cutoff") >= 0 ? size > 0 && size < 0.5 : isnan(size));
  REFUSED(spf_result_event(result, 0, count, NULL, NULL, NULL, NULL), SPF_INVALID_ARGUMENT,
          "index");
  spf_solver_free(solver), spf_result_free(result), free(y);
}

// Levels of 0 and 4, with an outlier in the first.
static spf_result *steps_found_with(spf_settings *settings) {
  spf_solver *solver = solver_from(SPF_METHOD_FIND_STEPS, settings);
  spf_result *result = new_result();
  uint64_t state = 1;
  double y[N];
  for (size_t i = 0; i < N; i++)
    y[i] = 4 * (i >= N / 2) + 9 * (i == 30) + 0.3 * (uniform(&state) - 0.5);
  OK(spf_solve(solver, y, N, 1, 1, N, result));
  spf_solver_free(solver);
  return result;
}

static void segments(void) {
  const int invalid = SPF_INVALID_ARGUMENT;
  spf_result *result = steps_found_with(NULL);
  size_t count, start = 7, end;
  double level, error;
  OK(spf_result_segment_count(result, 0, &count));
  CHECK(count == 2);
  REFUSED(spf_result_segment(result, 0, 2, &start, NULL, NULL, NULL), invalid, "index is 2");
  REFUSED(spf_result_segment(result, 0, 0, &start, NULL, NULL, (double *)((char *)&error + 1)),
          invalid, "aligned");
  REFUSED(spf_result_segment_count(result, 1, &count), invalid, "channel is 1");
  CHECK(start == 7);
  OK(spf_result_segment(result, 0, 1, &start, &end, &level, &error));
  CHECK(start == N / 2 && end == N - 1 && fabs(level - 4) < 0.05 && error > 0 && error < 0.1);
  spf_result_free(result);
}

static void corners_and_times(void) {
  const int invalid = SPF_INVALID_ARGUMENT;
  double times[N], y[N], size, error, time = 7;
  uint64_t state = 1;
  for (size_t i = 0; i < N; i++) {
    times[i] = 100 + 0.5 * (double)i + 0.2 * (double)(i % 2);
    y[i] = fabs(times[i] - 120) + 0.01 * uniform(&state);
  }
  spf_settings *settings = settings_for(SPF_METHOD_TREND_FILTER);
  spf_result *result = new_result();
  OK(spf_settings_set_times(settings, times, N));
  REFUSED(spf_settings_set_events(settings, 2), invalid, "Events");
  for (int lists = 0; lists < 2; lists++) {
    spf_solver *solver;
    size_t count;
    int tested;
    OK(spf_settings_set_events(settings, lists));
    OK(spf_solver_new(SPF_METHOD_TREND_FILTER, settings, &solver));
    OK(spf_solve(solver, y, N, 1, 1, N, result));
    OK(spf_result_tested(result, 0, &tested));
    OK(spf_result_corner_count(result, 0, &count));
    CHECK(tested == lists && count == (size_t)lists);
    spf_solver_free(solver);
  }
  size_t start, end;
  int kind;
  REFUSED(spf_result_corner(result, 0, 1, NULL, NULL, NULL, NULL, NULL, &time), invalid, "index is 1");
  REFUSED(spf_result_event_time(result, 1, 0, &time), invalid, "channel is 1");
  CHECK(time == 7);
  OK(spf_result_corner(result, 0, 0, &start, &end, &kind, &size, &error, &time));
  CHECK(start == 40 && end == 40 && time == 120 && kind == SPF_EVENT_KNOT);
  CHECK(fabs(size - 2) < 4 * error && error < 0.01);
  OK(spf_result_event(result, 0, 0, &start, NULL, NULL, NULL));
  OK(spf_result_event_time(result, 0, 0, &time));
  CHECK(time == times[start]);
  spf_settings_free(settings);
  spf_result_free(result);
}

static size_t pulses_found_with(spf_settings *settings) {
  spf_result *result = steps_found_with(settings);
  size_t count, pulses = 0;
  OK(spf_result_event_count(result, 0, &count));
  for (size_t k = 0; k < count; k++) {
    int kind;
    OK(spf_result_event(result, 0, k, NULL, NULL, &kind, NULL));
    pulses += kind == SPF_EVENT_PULSE;
  }
  spf_result_free(result);
  return pulses;
}

static void options_of_find_steps(void) {
  const int invalid = SPF_INVALID_ARGUMENT, method = SPF_METHOD_FIND_STEPS;
  spf_settings *timed = settings_for(method), *large = settings_for(method);
  spf_settings *brief = settings_for(method);
  double times[N];
  for (size_t i = 0; i < N; i++) times[i] = -sqrt(100.0 + (double)i);
  OK(spf_settings_set_times(timed, times, N));
  OK(spf_settings_set_min_size(large, 20));
  OK(spf_settings_set_min_length(brief, 1));
  REFUSED(spf_settings_set_times(timed, (double[]){1, 2, 2}, 3), invalid, "sample 3");
  REFUSED(spf_settings_set_min_size(large, -1), invalid, "MinSize");
  REFUSED(spf_settings_set_min_length(brief, 0), invalid, "MinLength");
  CHECK(pulses_found_with(timed) == 1);
  CHECK(pulses_found_with(large) == 0 && pulses_found_with(brief) == 0);
}

static void warnings(void) {
  enum { LONG = 1000 };
  spf_solver *solver = solver_on_threads(SPF_METHOD_LPFTVD, 1);
  spf_result *result = new_result();
  double *y = doubles(2 * LONG, 0);
  uint64_t state = 1;
  for (size_t i = 1; i < 2 * LONG; i++) y[i] = uniform(&state) - 0.5 + (i > LONG) * 0.7 * y[i - 1];
  OK(spf_solve(solver, y, LONG, 2, 1, LONG, result));
  size_t white, correlated;
  int kind;
  char message[SPF_MESSAGE_SIZE];
  OK(spf_result_warning_count(result, 0, &white));
  OK(spf_result_warning_count(result, 1, &correlated));
  OK(spf_result_warning(result, 1, 0, &kind, message));
  CHECK(white == 0 && correlated == 1 && kind == SPF_WARNING_CORRELATED_NOISE);
  CHECK(strstr(message, "Sigma") && strcmp(spf_warning_name(kind), "correlated_noise") == 0);
  CHECK(!spf_warning_name(-1) && strcmp(spf_warning_name(SPF_WARNING_POOR_FIT), "poor_fit") == 0);
  REFUSED(spf_result_warning(result, 0, 0, &kind, message), SPF_INVALID_ARGUMENT, "index is 0");
  spf_solver_free(solver), spf_result_free(result), free(y);
}

static void complex_input(void) {
  spf_solver *solver = solver_on_threads(SPF_METHOD_ROBUST_WAVELET, 1);
  spf_solver *real_only = solver_on_threads(SPF_METHOD_TVD, 1);
  spf_result *result = new_result();
  double *parts = sample_matrix(N, 2), z[2 * N], denoised[2 * N], residual[2 * N];
  for (size_t i = 0; i < N; i++) z[2 * i] = parts[i], z[2 * i + 1] = -2 * parts[N + i];
  REFUSED(spf_solve_complex(real_only, z, z + 1, N, 1, 2, 0, result), SPF_BAD_DATA, "complex");
  REFUSED(spf_solve_complex(solver, z, NULL, N, 1, 2, 0, result), SPF_INVALID_ARGUMENT,
          "imaginary");
  OK(spf_solve_complex(solver, z, z + 1, N, 1, 2, 0, result));
  CHECK(spf_result_is_complex(result));
  OK(spf_result_component(result, SPF_COMPONENT_DENOISED, denoised, denoised + 1, N, 1, 2, 0));
  OK(spf_result_component(result, SPF_COMPONENT_RESIDUAL, residual, residual + 1, N, 1, 2, 0));
  for (size_t k = 0; k < 2 * N; k++) CHECK(fabs(denoised[k] + residual[k] - z[k]) < 1e-9);
  spf_solver_free(solver), spf_solver_free(real_only), spf_result_free(result), free(parts);
}

// Neither MTVD's alpha nor its inverse may overflow. A NaN alpha leaves the default, 0.7 / lambda.
static void extreme_mtvd(double lambda, double alpha) {
  spf_settings *settings = settings_for(SPF_METHOD_MTVD);
  OK(spf_settings_set_lambda(settings, &lambda, 1));
  if (!isnan(alpha)) OK(spf_settings_set_alpha(settings, alpha));
  spf_solver *solver = solver_from(SPF_METHOD_MTVD, settings);
  spf_result *result = new_result();
  double *y = sample_signal(N, 1);
  OK(spf_solve(solver, y, N, 1, 1, N, result));
  double *residual = component(result, SPF_COMPONENT_RESIDUAL);
  for (size_t i = 0; i < N; i++) CHECK(fabs(residual[i]) < 1e-12);
  spf_solver_free(solver), spf_result_free(result), free(y), free(residual);
}

typedef struct {
  pthread_t caller;
  double fraction;
  int calls, cancel_at;
} watcher;

static int watch(double fraction, void *context) {
  watcher *w = context;
  CHECK(pthread_equal(w->caller, pthread_self()) && fraction >= w->fraction && fraction <= 1);
  w->fraction = fraction;
  return ++w->calls == w->cancel_at;
}

static void progress(int method, int threads) {
  spf_solver *solver = solver_on_threads(method, threads);
  spf_result *result = new_result();
  double *y = sample_matrix(N, COLUMNS);
  watcher w = {.caller = pthread_self(), .cancel_at = 1};
  OK(spf_solver_set_progress(solver, watch, &w));
  REFUSED(spf_solve(solver, y, N, COLUMNS, 1, N, result), SPF_CANCELLED, "cancelled");
  CHECK(w.calls == 1 && spf_result_channels(result) == 0);
  if (threads == 1) {
    w = (watcher){.caller = pthread_self(), .cancel_at = 2};
    REFUSED(spf_solve(solver, y, N, COLUMNS, 1, N, result), SPF_CANCELLED, "cancelled");
    CHECK(w.calls == 2 && spf_result_channels(result) == 0);
  }
  w = (watcher){.caller = pthread_self()};
  OK(spf_solve(solver, y, N, COLUMNS, 1, N, result));
  CHECK(w.fraction == 1);
  w = (watcher){.caller = pthread_self(), .cancel_at = 1};
  REFUSED(spf_solver_set_progress_interval(solver, -1), SPF_INVALID_ARGUMENT, "seconds");
  OK(spf_solver_set_progress_interval(solver, 1e6));
  OK(spf_solve(solver, y, N, COLUMNS, 1, N, result));
  OK(spf_solver_set_progress_interval(solver, 1e-300));
  REFUSED(spf_solve(solver, y, N, COLUMNS, 1, N, result), SPF_CANCELLED, "cancelled");
  w.calls = 0;
  OK(spf_solver_set_progress(solver, NULL, NULL));
  OK(spf_solve(solver, y, N, COLUMNS, 1, N, result));
  CHECK(w.calls == 0);
  spf_solver_free(solver), spf_result_free(result), free(y);
}

int main(void) {
  accessors();
  extreme_mtvd(1e-310, NAN), extreme_mtvd(1e-14, -0.0), extreme_mtvd(0, 1e308);
  progress(SPF_METHOD_TARA, 3);
  for (int method = 0; method < METHODS; method++) {
    check_case = method_name(method);
    contract(method);
    progress(method, 1);
  }
  check_case = "";
  complex_input();
  events(SPF_METHOD_REMOVE_ARTIFACTS), events(SPF_METHOD_DECOMPOSE);
  segments(), corners_and_times(), options_of_find_steps();
  warnings();
  return 0;
}
