// Short ways to make and read layer 2 handles.
#ifndef HANDLES_H
#define HANDLES_H

#include "check.h"

#define METHODS spf_method_count()

enum { COMPONENTS = SPF_COMPONENT_CORRECTED + 1 };

// It lasts until the next call.
static inline const char *method_name(int method) {
  static char name[SPF_MESSAGE_SIZE];
  OK(spf_method_describe(method, name, NULL));
  return name;
}

static inline int takes_image(int method) {
  return spf_method_has_feature(method, SPF_FEATURE_IMAGE);
}

// The spf_default_kind of a method's option, or -1 if it has no such option.
static inline int default_kind(int method, const char *option) {
  int kind = -1;
  for (size_t k = 0; k < spf_method_option_count(method); k++) {
    char name[SPF_MESSAGE_SIZE];
    OK(spf_option_describe(method, k, name, NULL, NULL));
    if (strcmp(name, option) == 0) OK(spf_option_default(method, k, &kind, NULL, NULL));
  }
  return kind;
}

// Robust wavelet denoising is slow, and its tests here need no optimum.
static inline int is_slow(int method) { return default_kind(method, "Cutpoint") >= 0; }

// The least that a method needs, and a limit on the slow ones.
static inline void tell_the_least(int method, spf_settings *settings) {
  // With a cut-off, channels share vectors. decompose covers the choice of one.
  if (default_kind(method, "Order") >= 0) OK(spf_settings_set_cutoff(settings, 0.02));
  if (default_kind(method, "SampleRate") == SPF_DEFAULT_REQUIRED)
    OK(spf_settings_set_sample_rate(settings, 10));
  if (is_slow(method)) OK(spf_settings_set_max_iterations(settings, 3));
}

static inline spf_settings *settings_for(int method) {
  spf_settings *settings;
  OK(spf_settings_new(&settings));
  tell_the_least(method, settings);
  return settings;
}

// Takes the settings over.
static inline spf_solver *solver_from(int method, spf_settings *settings) {
  spf_solver *solver;
  OK(spf_solver_new(method, settings, &solver));
  spf_settings_free(settings);
  return solver;
}

static inline spf_solver *solver_on_threads(int method, int threads) {
  spf_settings *settings = settings_for(method);
  OK(spf_settings_set_threads(settings, threads));
  return solver_from(method, settings);
}

static inline spf_result *new_result(void) {
  spf_result *result;
  OK(spf_result_new(&result));
  return result;
}

// A column-major copy, for the caller to free.
static inline double *component(const spf_result *result, int which) {
  size_t n = spf_result_samples(result), columns = spf_result_columns(result);
  double *values = doubles(n * columns, 0);
  OK(spf_result_component(result, which, values, NULL, n, columns, 1, n));
  return values;
}

static inline int same_results(const spf_result *a, const spf_result *b) {
  size_t size = spf_result_samples(a) * spf_result_columns(a);
  int equal = size > 0 && size == spf_result_samples(b) * spf_result_columns(b);
  for (int which = 0; equal && which < COMPONENTS; which++) {
    if (!spf_result_has(a, which)) continue;
    double *ours = component(a, which), *theirs = component(b, which);
    equal = same(ours, theirs, size);
    free(ours), free(theirs);
  }
  return equal;
}

// Column-major.
static inline double *sample_matrix(size_t n, size_t columns) {
  double *y = doubles(n * columns, 0);
  for (size_t j = 0; j < columns; j++) {
    double *column = sample_signal(n, j);
    memcpy(y + j * n, column, n * sizeof(double));
    free(column);
  }
  return y;
}

#endif
