// The short forms: one call to solve, float samples, views, and lists in one copy.
#include "handles.h"

enum { N = 200, COLUMNS = 3, SIZE = N * COLUMNS, ROOM = 64 };
static const int invalid = SPF_INVALID_ARGUMENT;

static spf_result *solved(int method, const double *y, size_t columns) {
  spf_solver *solver = solver_on_threads(method, 1);
  spf_result *result = new_result();
  OK(spf_solve(solver, y, N, columns, 1, N, result));
  spf_solver_free(solver);
  return result;
}

static void one_call_is_a_solver(int method) {
  double *y = sample_signal(N, 1);
  float narrow[N];
  for (size_t i = 0; i < N; i++) y[i] = narrow[i] = (float)y[i];
  spf_settings *settings = settings_for(method);
  spf_result *expected = solved(method, y, 1), *plain, *from_float;
  OK(spf_solve_array(method, settings, y, N, &plain));
  OK(spf_solve_array_float(method, settings, narrow, N, &from_float));
  CHECK(same_results(plain, expected) && same_results(from_float, expected));
  spf_result_free(expected), spf_result_free(plain), spf_result_free(from_float);
  spf_settings_free(settings), free(y);
}

static void a_refusal_makes_no_result(void) {
  double y[] = {1, 2, INFINITY, 4};
  spf_result *result = NULL;
  REFUSED(spf_solve_array(SPF_METHOD_TVD, NULL, y, 4, &result), SPF_BAD_DATA, "Inf at sample 3");
  REFUSED(spf_solve_array(SPF_METHOD_TVD, NULL, NULL, 0, &result), SPF_TOO_SHORT, "empty");
  REFUSED(spf_solve_array(SPF_METHOD_TVD, NULL, NULL, 4, &result), invalid, "y is NULL");
  REFUSED(spf_solve_array(SPF_METHOD_TVD, NULL, y, SIZE_MAX, &result), SPF_TOO_LARGE, "samples");
  REFUSED(spf_solve_array(SPF_METHOD_SASS, NULL, y, 2, &result), invalid, "Cutoff");
  REFUSED(spf_solve_array(METHODS, NULL, y, 2, &result), invalid, "spf_method");
  REFUSED(spf_solve_array(SPF_METHOD_TVD, NULL, y, 2, NULL), invalid, "result is NULL");
  CHECK(result == NULL);
}

static void interleaved_floats_and_views(void) {
  double *y = sample_matrix(N, COLUMNS);
  float frames[N][COLUMNS];
  for (size_t k = 0; k < SIZE; k++) y[k] = frames[k % N][k / N] = (float)y[k];
  spf_solver *solver = solver_on_threads(SPF_METHOD_LPFTVD, 1);
  spf_result *result = new_result(), *expected = solved(SPF_METHOD_LPFTVD, y, COLUMNS);
  const double *view = NULL;
  REFUSED(spf_result_view(result, 0, SPF_COMPONENT_STEPS, &view), invalid, "empty");
  OK(spf_solve_float(solver, &frames[0][0], N, COLUMNS, COLUMNS, 1, result));
  REFUSED(spf_result_view(result, 0, SPF_COMPONENT_PULSES, &view), invalid, "lacks");
  REFUSED(spf_result_view(result, COLUMNS, SPF_COMPONENT_STEPS, &view), invalid, "below 3");
  double *steps = component(expected, SPF_COMPONENT_STEPS);
  for (size_t j = 0; j < COLUMNS; j++) {
    OK(spf_result_view(result, j, SPF_COMPONENT_STEPS, &view));
    CHECK(same(view, steps + j * N, N));
  }
  spf_solver_free(solver);

  solver = solver_on_threads(SPF_METHOD_ROBUST_WAVELET, 1);
  OK(spf_solve_complex(solver, y, y + N, N, 1, 1, N, result));
  REFUSED(spf_result_view(result, 0, SPF_COMPONENT_DENOISED, &view), invalid, "complex");
  spf_solver_free(solver), spf_result_free(result), spf_result_free(expected), free(steps), free(y);
}

static void the_copy_has_what_the_accessors_give(void) {
  double *y = sample_matrix(N, COLUMNS);
  spf_result *result = solved(SPF_METHOD_DECOMPOSE, y, COLUMNS);
  spf_event all[ROOM], own[ROOM];
  size_t total, count, seen = 0;
  OK(spf_result_events(result, SPF_ALL_CHANNELS, all, ROOM, sizeof *all, &total));
  for (size_t j = 0; j < COLUMNS; j++) {
    OK(spf_result_events(result, j, own, ROOM, sizeof *own, &count));
    CHECK(count == 2 && strcmp(spf_event_name(own[0].kind), "pulse") == 0);
    CHECK(strcmp(spf_event_name(own[1].kind), "step") == 0 && own[1].start == N / 2);
    for (size_t k = 0; k < count; k++) {
      spf_event e, copy = all[seen++];
      OK(spf_result_event(result, j, k, &e.start, &e.end, &e.kind, &e.size));
      OK(spf_result_event_error(result, j, k, &e.error));
      OK(spf_result_event_time(result, j, k, &e.time));
      OK(spf_result_event_probability(result, j, k, &e.probability, &e.earliest, &e.latest));
      CHECK(copy.channel == j && own[k].channel == j && own[k].size == e.size);
      CHECK(copy.start == e.start && copy.end == e.end && copy.kind == e.kind && copy.size == e.size);
      CHECK(copy.error == e.error && copy.time == e.time && copy.probability == e.probability);
      CHECK(copy.earliest == e.earliest && copy.latest == e.latest);
    }
  }
  CHECK(seen == total);

  // A program whose header has fewer fields.
  struct { size_t channel, start, end; int kind; double size; } older[2 * COLUMNS + 1] = {{0}};
  OK(spf_result_events(result, SPF_ALL_CHANNELS, (spf_event *)older, total, sizeof *older, NULL));
  for (size_t k = 0; k < total; k++) CHECK(older[k].start == all[k].start && older[k].size == all[k].size);
  CHECK(older[total].channel == 0 && older[total].start == 0);

  own[0].start = count = 77;
  REFUSED(spf_result_events(result, 0, own, 1, sizeof *own, &count), invalid, "there are 2");
  REFUSED(spf_result_events(result, 0, own, ROOM, sizeof own, &count), invalid, "sizeof(spf_event)");
  REFUSED(spf_result_events(result, 0, own, ROOM, sizeof(void *), &count), invalid, "event_size");
  REFUSED(spf_result_events(result, 0, own, ROOM, sizeof *own - 1, &count), invalid, "event_size");
  REFUSED(spf_result_events(result, COLUMNS, own, ROOM, sizeof *own, &count), invalid, "channel");
  REFUSED(spf_result_events(NULL, 0, own, ROOM, sizeof *own, &count), invalid, "result is NULL");
  CHECK(own[0].start == 77 && count == 77);
  OK(spf_result_events(result, SPF_ALL_CHANNELS, NULL, 0, 0, &count));
  CHECK(count == total && !spf_event_name(-1) && !spf_event_name(SPF_EVENT_KNOT + 1));
  spf_result_free(result), free(y);
}

static void corners_are_copied_too(void) {
  double y[N];
  uint64_t seed = 3;
  for (int i = 0; i < N; i++) y[i] = 0.5 * abs(i - 120) + uniform(&seed);
  spf_result *result = solved(SPF_METHOD_TREND_FILTER, y, 1);
  spf_event corner;
  size_t count;
  OK(spf_result_corners(result, 0, &corner, 1, sizeof corner, &count));
  CHECK(count == 1 && strcmp(spf_event_name(corner.kind), "knot") == 0);
  CHECK(fabs(corner.time - 120) <= 2 && fabs(corner.size - 1) < 3 * corner.error);
  spf_result_free(result);
}

static void an_unknown_name_lists_the_methods_own(int method) {
  char expected[SPF_MESSAGE_SIZE], name[SPF_MESSAGE_SIZE];
  spf_settings *settings;
  OK(spf_settings_new_for(method, &settings));
  REFUSED(spf_settings_set_text(settings, "Cutof", "1"), invalid, method_name(method));
  strcat(strcpy(expected, strstr(spf_last_error(), "takes:") + strlen("takes:")), ",");
  size_t length = 0;
  for (size_t k = 0; k < spf_method_option_count(method); k++) {
    OK(spf_option_describe(method, k, name, NULL, NULL));
    CHECK(strstr(expected, strcat(name, ",")));
    length += 1 + strlen(name);
  }
  CHECK(strlen(expected) == length);
  spf_settings_free(settings);
}

static void a_stream_lists_its_own(void) {
  spf_settings *settings = NULL;
  REFUSED(spf_settings_new_for(-1, &settings), invalid, "spf_method");
  OK(spf_settings_new_for_stream(SPF_METHOD_DECOMPOSE, &settings));
  REFUSED(spf_settings_set_numbers(settings, "Lags", (double[]){9}, 1), invalid, "FalseAlarms, Lag");
  CHECK(!strstr(spf_last_error(), "Times") && !strstr(spf_last_error(), "Weights"));
  spf_settings_free(settings);
}

static void a_peak_has_its_shape_and_the_data_is_detrended(void) {
  double y[N], detrended[N][2];
  for (int t = 0; t < N; t++)
    y[t] = t / 9.0 + 50 * exp(-pow((t - 60.5) / 4, 2)) + 9 * exp(-pow((t - 140.0) / 4, 2)) + 0.1 * sin(t * t);
  spf_settings *settings;
  OK(spf_settings_new(&settings));
  OK(spf_settings_set_peak_width(settings, 10));
  OK(spf_settings_set_min_area(settings, 100));
  REFUSED(spf_settings_set_peak_width(settings, 0), invalid, "PeakWidth");
  REFUSED(spf_settings_set_min_area(settings, -1), invalid, "MinArea");
  spf_result *result, *without = solved(SPF_METHOD_TREND_FILTER, y, 1);
  spf_event peak;
  size_t count;
  OK(spf_solve_array(SPF_METHOD_BEADS, settings, y, N, &result));
  OK(spf_result_events(result, 0, &peak, 1, sizeof peak, &count));
  CHECK(count == 1 && fabs(peak.apex - 60.5) < 0.1 && fabs(peak.width - 6.66) < 0.2);
  CHECK(fabs(peak.area - 354.5) < 5 && peak.area_error > 0 && peak.error > 0);

  const double *baseline;
  OK(spf_result_view(result, 0, SPF_COMPONENT_BASELINE, &baseline));
  OK(spf_result_detrended(result, detrended[0], N, 1, 2, 1));
  for (int t = 0; t < N; t++) CHECK(fabs(detrended[t][0] + baseline[t] - y[t]) < 1e-9);
  OK(spf_result_detrended(result, NULL, N, 1, 1, N));
  REFUSED(spf_result_detrended(result, detrended[0], N, 2, 2, 1), invalid, "must be 200 x 1");
  REFUSED(spf_result_detrended(without, detrended[0], N, 1, 1, N), invalid, "lacks");
  spf_result_free(result), spf_result_free(without), spf_settings_free(settings);
}

static void motion_has_severities_and_figures(void) {
  double y[N], moving, removed, left;
  for (int t = 0; t < N; t++) y[t] = sin(0.3 * t) + 0.1 * sin(1.0 * t * t) + 100 * (t >= N / 2);
  spf_settings *settings;
  spf_result *result, *other = solved(SPF_METHOD_TREND_FILTER, y, 1);
  spf_event shift;
  size_t count;
  OK(spf_settings_new(&settings));
  OK(spf_settings_set_sample_rate(settings, 2));
  OK(spf_solve_array(SPF_METHOD_CORRECT_MOTION, settings, y, N, &result));
  OK(spf_result_events(result, 0, &shift, 1, sizeof shift, &count));
  OK(spf_result_motion(result, 0, &moving, &removed, &left));
  CHECK(count == 1 && shift.severity > 1 && shift.severity < 4 && moving == (double)(shift.end + 1 - shift.start) / N);
  CHECK(removed > 0.9 && removed < 1 && left >= 0 && left < 0.2);
  OK(spf_result_motion(other, 0, NULL, &removed, NULL));
  CHECK(isnan(removed));
  REFUSED(spf_result_motion(result, 1, &moving, &removed, &left), invalid, "channel");
  spf_result_free(result), spf_result_free(other), spf_settings_free(settings);
}

int main(void) {
  for (int method = 0; method < METHODS; method++) {
    check_case = method_name(method);
    if (!takes_image(method) && SCALED(1, method == SPF_METHOD_TARA)) one_call_is_a_solver(method);
    an_unknown_name_lists_the_methods_own(method);
  }
  check_case = "";
  a_refusal_makes_no_result();
  interleaved_floats_and_views();
  the_copy_has_what_the_accessors_give();
  corners_are_copied_too();
  a_peak_has_its_shape_and_the_data_is_detrended();
  motion_has_severities_and_figures();
  a_stream_lists_its_own();
  return 0;
}
