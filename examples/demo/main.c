// Splits a signal into baseline, steps, pulses and noise, and writes a table and a plot.
//
//     demo FOLDER [FILE=path] [COLUMN=k] [DECIMAL=point|comma] [CUTOFF=cycles a sample]
#include "column.h"
#include "fail.h"
#include "plot.h"
#include <math.h>
#include <sparsefilt.h>
#include <stdint.h>
#include <string.h>

enum { SIGNAL, BASELINE, STEPS, PULSES, RESIDUAL, TRACES };
enum { GENERATED = 1200, LISTED = 5 };

static void check(int status) {
  if (status != SPF_OK) FAIL("%s", spf_last_error());
}

// Slow haemodynamics and noise, with the shifts and spikes of a moving optode.
static double *generate(size_t n) {
  static const struct {
    double at, size;
  } shifts[] = {{330, 5}, {840, -3.5}}, spikes[] = {{150, 5}, {520, -4}, {690, 6}, {1040, 4}};
  double *y = allocate(n, sizeof(double));
  uint32_t state = 2014;
  for (size_t i = 0; i < n; i++) {
    double t = (double)i, sum = -6;
    for (int k = 0; k < 12; k++) sum += (state = state * 1664525 + 1013904223) / 4294967296.0;
    y[i] = 1.5 * sin(t / 70) + 0.6 * sin(t / 31 + 1) + 0.2 * sum;
    for (size_t k = 0; k < 2; k++) y[i] += t >= shifts[k].at ? shifts[k].size : 0;
    for (size_t k = 0; k < 4; k++) y[i] += spikes[k].size * exp(-pow((t - spikes[k].at) / 2, 2));
  }
  return y;
}

static spf_result *decompose(const double *y, size_t n, double cutoff) {
  spf_settings *settings;
  spf_solver *solver;
  spf_result *result;
  check(spf_settings_new(&settings));
  check(spf_settings_set_cutoff(settings, cutoff));
  check(spf_solver_new(SPF_METHOD_TARA, settings, &solver));
  check(spf_result_new(&result));
  check(spf_solve(solver, y, n, 1, 1, n, result));
  spf_solver_free(solver);
  spf_settings_free(settings);
  return result;
}

static double *component(const spf_result *result, int which) {
  size_t n = spf_result_samples(result);
  double *values = allocate(n, sizeof(double));
  check(spf_result_component(result, which, values, NULL, n, 1, 1, n));
  return values;
}

// Lists the largest runs of one sign in `values`, by their sum or by their peak. It consumes them.
static void list_runs(const char *name, double *values, size_t n, int by_sum) {
  size_t runs = 0;
  for (size_t i = 0; i < n;) {
    size_t start = i, peak = i;
    double sum = 0;
    for (; i < n && values[i] != 0 && (values[i] > 0) == (values[start] > 0); i++) {
      sum += values[i];
      if (fabs(values[i]) > fabs(values[peak])) peak = i;
    }
    double size = by_sum ? sum : values[peak];
    memset(values + start, 0, (i - start) * sizeof(double));
    values[peak] = size;
    runs += i > start;
    i += i == start;
  }
  printf("%-10s %zu%s", name, runs, runs ? "; the largest:" : "");
  for (size_t k = 0; k < runs && k < LISTED; k++) {
    size_t best = 0;
    for (size_t i = 0; i < n; i++) best = fabs(values[i]) > fabs(values[best]) ? i : best;
    printf("%s %+.3g at %zu", k ? "," : "", values[best], best + 1);
    values[best] = 0;
  }
  putchar('\n');
}

static void summarise(const spf_result *result, double cutoff) {
  size_t n = spf_result_samples(result), iterations;
  double sigma, gap;
  int converged;
  check(spf_result_sigma(result, 0, &sigma));
  check(spf_result_gap(result, 0, &gap));
  check(spf_result_iterations(result, 0, &iterations));
  check(spf_result_converged(result, 0, &converged));
  printf("Method     TARA, with a cut-off of %g cycles a sample\n", cutoff);
  printf("Solve      %s after %zu iterations, at a relative gap of %.1e\n",
         converged ? "converged" : "NOT converged", iterations, gap);
  printf("Noise      sigma = %.4g\n", sigma);
  double *jumps = component(result, SPF_COMPONENT_STEPS);
  double *pulses = component(result, SPF_COMPONENT_PULSES);
  for (size_t i = n; i-- > 0;) jumps[i] -= jumps[i - (i > 0)];
  list_runs("Steps", jumps, n, 1);
  list_runs("Pulses", pulses, n, 0);
  free(jumps), free(pulses);
  size_t warnings;
  check(spf_result_warning_count(result, 0, &warnings));
  for (size_t k = 0; k < warnings; k++) {
    char message[SPF_MESSAGE_SIZE];
    check(spf_result_warning(result, 0, k, NULL, message));
    printf("Warning    %s\n", message);
  }
}

static void write_table(FILE *file, const trace *traces, size_t count, size_t n) {
  for (size_t k = 0; k < count; k++)
    fprintf(file, "%s%c", traces[k].name, k + 1 < count ? ',' : '\n');
  for (size_t i = 0; i < n; i++)
    for (size_t k = 0; k < count; k++)
      fprintf(file, "%.15g%c", traces[k].values[i], k + 1 < count ? ',' : '\n');
}

static void save(const char *folder, const char *name, const trace *traces, size_t n,
                 void (*write)(FILE *, const trace *, size_t, size_t)) {
  char *path = allocate(strlen(folder) + strlen(name) + 1, 1);
  sprintf(path, "%s/%s", folder, name);
  FILE *file = fopen(path, "w");
  if (file) write(file, traces, TRACES, n);
  if (!file || ferror(file) || fclose(file)) FAIL("cannot write %s", path);
  printf("Wrote      %s\n", path);
  free(path);
}

// The value of NAME=value among the arguments; NULL if it is absent or empty.
static const char *option(char **arguments, const char *prefix) {
  size_t length = strlen(prefix);
  for (; *arguments; arguments++)
    if (strncmp(*arguments, prefix, length) == 0 && (*arguments)[length])
      return *arguments + length;
  return NULL;
}

static double number_option(char **arguments, const char *prefix, double otherwise) {
  const char *text = option(arguments, prefix);
  if (!text) return otherwise;
  char *end;
  double value = strtod(text, &end);
  if (*end || !(value > 0)) FAIL("%s%s is not a positive number", prefix, text);
  return value;
}

int main(int argc, char **argv) {
  if (argc < 2) FAIL("usage: demo FOLDER [FILE=path] [COLUMN=k] [DECIMAL=point|comma] [CUTOFF=fc]");
  const char *path = option(argv, "FILE="), *decimal = option(argv, "DECIMAL=");
  double cutoff = number_option(argv, "CUTOFF=", 0.02), column = number_option(argv, "COLUMN=", 0);
  if (column != floor(column) || column > 1e9) FAIL("COLUMN=%g is not a column's number", column);
  if (decimal && strcmp(decimal, "point") && strcmp(decimal, "comma"))
    FAIL("DECIMAL=%s is neither point nor comma", decimal);
  char mark = !decimal ? 0 : *decimal == 'p' ? '.' : ',';

  size_t n = GENERATED, missing = 0;
  double *y = path ? read_column(path, (size_t)column, mark, &n) : generate(n);
  for (size_t i = 0; i < n; i++) missing += isnan(y[i]) != 0;
  printf("Signal     %zu samples, %zu missing%s\n", n, missing, path ? "" : ", generated");
  spf_result *result = decompose(y, n, cutoff);
  summarise(result, cutoff);

  trace traces[TRACES] = {
      [SIGNAL] = {"signal", "#222222", y},
      [BASELINE] = {"baseline", "#0072b2", component(result, SPF_COMPONENT_BASELINE)},
      [STEPS] = {"steps", "#d55e00", component(result, SPF_COMPONENT_STEPS)},
      [PULSES] = {"pulses", "#009e73", component(result, SPF_COMPONENT_PULSES)},
      [RESIDUAL] = {"residual", "#777777", component(result, SPF_COMPONENT_RESIDUAL)},
  };
  save(argv[1], "components.csv", traces, n, write_table);
  save(argv[1], "decomposition.svg", traces, n, plot_svg);
  for (size_t k = 0; k < TRACES; k++) free((void *)traces[k].values);
  spf_result_free(result);
  return 0;
}
