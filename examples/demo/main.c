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

// A cut-off of 0 is left to the library.
static spf_result *decompose(const double *y, size_t n, double cutoff) {
  spf_settings *settings;
  spf_solver *solver;
  spf_result *result;
  check(spf_settings_new(&settings));
  if (cutoff > 0) check(spf_settings_set_cutoff(settings, cutoff));
  check(spf_solver_new(SPF_METHOD_DECOMPOSE, settings, &solver));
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

typedef struct {
  size_t start;
  double size, error;
} event;

static int larger_first(const void *a, const void *b) {
  double first = fabs(((const event *)a)->size), second = fabs(((const event *)b)->size);
  return (first < second) - (first > second);
}

// Counts the events of one kind, and lists the largest with their standard errors.
static void list_events(const spf_result *result, const char *name, int wanted) {
  size_t all, count = 0;
  check(spf_result_event_count(result, 0, &all));
  event *events = allocate(all + 1, sizeof(event));
  for (size_t k = 0; k < all; k++) {
    int kind;
    check(spf_result_event(result, 0, k, &events[count].start, NULL, &kind, &events[count].size));
    check(spf_result_event_error(result, 0, k, &events[count].error));
    count += kind == wanted;
  }
  qsort(events, count, sizeof(event), larger_first);
  printf("%-10s %zu%s", name, count, count ? "; the largest:" : "");
  for (size_t k = 0; k < count && k < LISTED; k++)
    printf("%s %+.3g at %zu", k ? "," : "", events[k].size, events[k].start + 1);
  if (count) printf("\n%-10s their standard errors:", "");
  for (size_t k = 0; k < count && k < LISTED; k++) printf("%s %.2g", k ? "," : "", events[k].error);
  putchar('\n');
  free(events);
}

static void summarise(const spf_result *result) {
  double sigma, cutoff;
  check(spf_result_sigma(result, 0, &sigma));
  check(spf_result_cutoff(result, 0, &cutoff));
  printf("Method     decompose, with a cut-off of %.3g cycles a sample\n", cutoff);
  printf("Noise      sigma = %.4g\n", sigma);
  list_events(result, "Steps", SPF_EVENT_STEP);
  list_events(result, "Pulses", SPF_EVENT_PULSE);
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
  double cutoff = number_option(argv, "CUTOFF=", 0), column = number_option(argv, "COLUMN=", 0);
  if (column != floor(column) || column > 1e9) FAIL("COLUMN=%g is not a column's number", column);
  if (decimal && strcmp(decimal, "point") && strcmp(decimal, "comma"))
    FAIL("DECIMAL=%s is neither point nor comma", decimal);
  char mark = !decimal ? 0 : *decimal == 'p' ? '.' : ',';

  size_t n = GENERATED, missing = 0;
  double *y = path ? read_column(path, (size_t)column, mark, &n) : generate(n);
  for (size_t i = 0; i < n; i++) missing += isnan(y[i]) != 0;
  printf("Signal     %zu samples, %zu missing%s\n", n, missing, path ? "" : ", generated");
  spf_result *result = decompose(y, n, cutoff);
  summarise(result);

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
