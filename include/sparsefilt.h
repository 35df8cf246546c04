// sparsefilt: split a noisy signal into a smooth baseline, steps, pulses and noise.
// SPDX-License-Identifier: MIT
//
// Generated from src/ffi and the catalogue of methods by `make header`. Do not edit.
//
// There are two layers. The flat functions, such as spf_lpftvd, run the papers' own iterations.
// The handles (spf_settings, spf_solver, spf_result) solve to the optimum: start with spf_solve_array.
//
// Conventions
// - A fallible function returns an spf_status: SPF_OK, which is 0, or an error, whose message
//   spf_last_error gives. On error no output is touched. Inputs are never changed.
// - The caller owns every array. "x[n]" below means room for n values. An output may be NULL if
//   it is not wanted, and may overlap an input. An input may be NULL only where that is stated.
// - Indices count from 0, and strides are in values, not bytes. Messages count from 1.
// - Enumerations are passed as int, and are checked.
// - Each handle that a call makes has its spf_*_free. A handle serves one call at a time, unless
//   every such call takes it as const. Apart from that, any function may run on any thread at any time.
// - The library never prints, handles no signals and keeps no thread between calls.

#ifndef SPARSEFILT_H
#define SPARSEFILT_H

#include <stddef.h>
#include <stdint.h>

// Changes when a program built against this header may stop working.
#define SPF_VERSION_MAJOR 1

// Changes when something is added.
#define SPF_VERSION_MINOR 2

// Changes when something is mended.
#define SPF_VERSION_PATCH 0

// A buffer of this many bytes holds any message or other text, and its NUL.
#define SPF_MESSAGE_SIZE 1024

// The room for taps in an spf_toeplitz.
#define SPF_MAX_TAPS 32

// In place of a channel: all of them, one after another.
#define SPF_ALL_CHANNELS SIZE_MAX

// The figures of a channel that spf_result_pack gives before its weights.
#define SPF_PACKED_FIGURES 8

// The most samples in a channel, and the most channels in a call.
#define SPF_MAX_LENGTH 2147483647

// What a fallible call returns. Later versions may add statuses.
typedef enum {
  // Success.
  SPF_OK = 0,
  // An argument or option is out of range, unknown, missing or does not apply.
  SPF_INVALID_ARGUMENT = 1,
  // A sample is infinite, or is missing or complex where the method cannot take that.
  SPF_BAD_DATA = 2,
  // The signal is empty or has too few samples for the method.
  SPF_TOO_SHORT = 3,
  // A size overflows an address or a 32-bit index.
  SPF_TOO_LARGE = 4,
  // An allocation failed.
  SPF_OUT_OF_MEMORY = 5,
  // The available precision cannot carry the computation.
  SPF_ILL_CONDITIONED = 6,
  // The progress callback asked to stop.
  SPF_CANCELLED = 7,
  // A bug in this library.
  SPF_INTERNAL = 8,
} spf_status;

// What a solver computes. H is the zero-phase high-pass filter, and D the first difference.
typedef enum {
  // Baseline and steps x: minimises |H(y - x)|^2 / 2 + lam |Dx|_1.
  SPF_METHOD_LPFTVD = 0,
  // Baseline and pulses x: minimises |H(y - x)|^2 / 2 + lam0 |x|_1 + lam1 |Dx|_1.
  SPF_METHOD_LPFCSD = 1,
  // Baseline, pulses x1 and steps x2: minimises |H(y - x1 - x2)|^2 / 2 + lam0 |x1|_1 + lam1 |Dx1|_1
  // + lam2 |Dx2|_1.
  SPF_METHOD_TARA = 2,
  // Polynomial baseline p and steps x: minimises |y - p - x|^2 / 2 + lam |Dx|_1.
  SPF_METHOD_PATV = 3,
  // Total variation denoising: minimises |y - x|^2 / 2 + lam |Dx|_1.
  SPF_METHOD_TVD = 4,
  // Moreau-enhanced total variation denoising: minimises |y - x|^2 / 2 + lam (|Dx|_1 - S(x)), where
  // S(x) is the minimum over v of |Dv|_1 + alpha |x - v|^2 / 2.
  SPF_METHOD_MTVD = 5,
  // The filter alone: the baseline is its low-pass output, the residual its high-pass output.
  SPF_METHOD_FILTER = 6,
  // Robust wavelet denoising: minimises Huber(y - Wa) + lam |a|_1, for a dictionary W.
  SPF_METHOD_ROBUST_WAVELET = 7,
  // Robust wavelet denoising of an image: the whole matrix is one channel.
  SPF_METHOD_ROBUST_WAVELET2 = 8,
  // Wavelet shrinkage.
  SPF_METHOD_WAVESHRINK = 9,
  // Wavelet transient artifact reduction.
  SPF_METHOD_WATAR = 10,
  // Motion artifact removal for fNIRS, given only the sample rate.
  SPF_METHOD_REMOVE_ARTIFACTS = 11,
  // The baseline, steps and pulses of a signal, and a list of its events, with nothing given.
  SPF_METHOD_DECOMPOSE = 12,
  // Motion correction for fNIRS from all channels of one recording together, given the sample rate.
  SPF_METHOD_CORRECT_MOTION = 13,
  // Baseline and peaks x, as in a chromatogram: minimises |H(y - x)|^2 / 2 + lam0 sum max(x, -r x)
  // + lam1 |Dx|_1 + lam2 |D^2 x|_1, where r is the asymmetry.
  SPF_METHOD_BEADS = 14,
  // Smoothing that keeps kinks: minimises |H(y - x)|^2 / 2 + lam |D^(k+1) x|_1, where k is the
  // degree.
  SPF_METHOD_SASS = 15,
  // A piecewise polynomial x of degree k: minimises sum w (y - x)^2 / 2 + lam |D^(k+1) x|_1.
  SPF_METHOD_TREND_FILTER = 16,
  // The steps of a signal that is a series of levels, and the segments between them. Outliers are
  // set aside as pulses.
  SPF_METHOD_FIND_STEPS = 17,
} spf_method;

// A penalty with slope 1 at 0 and non-convexity a. Each is |u| at a = 0.
typedef enum {
  // |u|
  SPF_PENALTY_L1 = 0,
  // log(1 + a|u|) / a
  SPF_PENALTY_LOG = 1,
  // 2 / (a sqrt 3) (atan((1 + 2a|u|) / sqrt 3) - pi/6)
  SPF_PENALTY_ATAN = 2,
  // Minimax-concave. Only for SPF_METHOD_TVD.
  SPF_PENALTY_MC = 3,
} spf_penalty;

// What happens at the two ends of a signal.
typedef enum {
  // Nothing is assumed beyond the ends.
  SPF_EDGES_FREE = 0,
  // For the filter methods: the residual is zero on the first and last d samples.
  SPF_EDGES_PINNED = 1,
  // For the wavelet methods: the signal wraps around.
  SPF_EDGES_PERIODIC = 2,
} spf_edges;

// How lambda follows from the noise level sigma.
typedef enum {
  // The rule of the method's paper.
  SPF_LAMBDA_RULE_PAPER = 0,
  // The paper's lambda, scaled until the squared residual sums to n sigma^2.
  SPF_LAMBDA_RULE_NOISE = 1,
  // The lambda with the least estimated error (SURE), for TV denoising and PATV.
  SPF_LAMBDA_RULE_RISK = 2,
  // The paper's rule, for the background's own spectrum rather than for white noise.
  SPF_LAMBDA_RULE_SPECTRUM = 3,
} spf_lambda_rule;

// The atoms of a wavelet method.
typedef enum {
  // One orthonormal wavelet basis.
  SPF_DICTIONARY_ORTHOGONAL = 0,
  // The union of the levels of a wavelet packet tree.
  SPF_DICTIONARY_PACKET = 1,
  // Every shift of the wavelet basis.
  SPF_DICTIONARY_UNDECIMATED = 2,
  // The union of local cosine bases of several window lengths.
  SPF_DICTIONARY_COSINE = 3,
} spf_dictionary;

// How a wavelet method's threshold follows from the noise level.
typedef enum {
  // Donoho and Johnstone's minimax threshold.
  SPF_THRESHOLD_MINIMAX = 0,
  // sigma sqrt(2 log n)
  SPF_THRESHOLD_UNIVERSAL = 1,
} spf_threshold;

// The function that shrinks a wavelet coefficient.
typedef enum {
  // Moves it towards zero by the threshold.
  SPF_SHRINKAGE_SOFT = 0,
  // Keeps it or zeroes it.
  SPF_SHRINKAGE_HARD = 1,
  // The non-negative garrote.
  SPF_SHRINKAGE_GARROTE = 2,
} spf_shrinkage;

// The optimiser of robust wavelet denoising.
typedef enum {
  // Block coordinate relaxation.
  SPF_ALGORITHM_BCR = 0,
  // Interior point with conjugate gradients.
  SPF_ALGORITHM_INTERIOR = 1,
} spf_algorithm;

// A signal in a result. A method returns those that its model has.
typedef enum {
  // The smooth part. It bridges missing samples.
  SPF_COMPONENT_BASELINE = 0,
  // The piecewise constant part.
  SPF_COMPONENT_STEPS = 1,
  // The part that is mostly 0.
  SPF_COMPONENT_PULSES = 2,
  // The noise. NaN at missing samples.
  SPF_COMPONENT_RESIDUAL = 3,
  // The input less the residual. It bridges missing samples.
  SPF_COMPONENT_DENOISED = 4,
  // The input less steps and pulses. NaN at missing samples.
  SPF_COMPONENT_CORRECTED = 5,
} spf_component;

// The kind of an event. Later versions may add kinds, for new methods.
typedef enum {
  // A lasting shift of the level.
  SPF_EVENT_STEP = 0,
  // A transient that returns to the level.
  SPF_EVENT_PULSE = 1,
  // A change of the slope, or of a higher derivative, of a piecewise polynomial.
  SPF_EVENT_KNOT = 2,
} spf_event_kind;

// Why a channel's optimum may not be the answer that was wanted. Later versions may add kinds.
typedef enum {
  // The default weights assume white noise, and this noise plainly is not.
  SPF_WARNING_CORRELATED_NOISE = 0,
  // A sample is so far from the rest that their detail is lost.
  SPF_WARNING_WILD_SAMPLE = 1,
  // The edge of a step was taken for an outlier.
  SPF_WARNING_EDGE_AS_OUTLIER = 2,
  // The method's model plainly does not fit the signal.
  SPF_WARNING_POOR_FIT = 3,
  // The times are far from even, and the method takes them for even.
  SPF_WARNING_UNEVEN_TIMES = 4,
  // The default weights assume one noise level, and part of the record is far noisier.
  SPF_WARNING_UNEVEN_NOISE = 5,
} spf_warning_kind;

// Something that only some methods take or return.
typedef enum {
  // It takes complex input.
  SPF_FEATURE_COMPLEX = 0,
  // It takes the whole matrix as one image, and so returns one channel.
  SPF_FEATURE_IMAGE = 1,
  // It lists events.
  SPF_FEATURE_EVENTS = 2,
  // Its events have standard errors.
  SPF_FEATURE_ERRORS = 3,
  // Its events have probabilities, and a range for their start.
  SPF_FEATURE_PROBABILITIES = 4,
  // It lists the segments between its steps.
  SPF_FEATURE_SEGMENTS = 5,
  // It lists the corners that matter among its knots: see spf_result_corner.
  SPF_FEATURE_CORNERS = 6,
  // It fits uneven Times rightly. The other methods warn of them.
  SPF_FEATURE_UNEVEN_TIMES = 7,
  // Its events are peaks, with an apex, an area and a width: see spf_event.
  SPF_FEATURE_PEAKS = 8,
  // Its events have a severity, and its channels figures of their motion: see spf_result_motion.
  SPF_FEATURE_MOTION = 9,
} spf_feature;

// The kind of value that an option takes. A choice is set by spf_settings_set_text, and the
// others by spf_settings_set_numbers.
typedef enum {
  // One number.
  SPF_OPTION_NUMBER = 0,
  // One whole number.
  SPF_OPTION_WHOLE = 1,
  // 0 or 1.
  SPF_OPTION_FLAG = 2,
  // A number for each penalty term.
  SPF_OPTION_PER_TERM = 3,
  // One of a few names.
  SPF_OPTION_CHOICE = 4,
  // A number for each sample.
  SPF_OPTION_PER_SAMPLE = 5,
} spf_option_kind;

// What a method does when an option is left out.
typedef enum {
  // It refuses.
  SPF_DEFAULT_REQUIRED = 0,
  // It takes a fixed number.
  SPF_DEFAULT_NUMBER = 1,
  // It takes a fixed choice.
  SPF_DEFAULT_CHOICE = 2,
  // It follows a rule.
  SPF_DEFAULT_RULE = 3,
} spf_default_kind;

// The components and figures of one solve. It outlives the solver and the input.
typedef struct spf_result spf_result;

// Options for a solver. Each setter checks its own range, and changes nothing on error.
typedef struct spf_settings spf_settings;

// A method with its settings and workspace.
typedef struct spf_solver spf_solver;

// A method that takes its samples block by block.
typedef struct spf_stream spf_stream;

// A banded Toeplitz matrix. Counting from 0, entry (i, i + first + k) is taps[k] for each
// k < count that falls inside the matrix, and every other entry is 0.
typedef struct {
  size_t rows;
  size_t columns;
  ptrdiff_t first;
  size_t count;
  double taps[SPF_MAX_TAPS];
} spf_toeplitz;

// A function of one difference u. It must return, and not throw or jump.
typedef double (*spf_function)(double u, void *context);

// Gets the fraction of a solve that is done, from 0 to 1 and never falling, and returns 0 to go
// on or anything else to cancel. It runs often, on the thread that called spf_solve. It must
// return, rather than throw or longjmp, and must not use that call's solver or result.
typedef int (*spf_progress)(double fraction, void *context);

// An event or a corner. Later versions may add fields at its end.
typedef struct {
  // The channel that has it.
  size_t channel;
  // Its first sample.
  size_t start;
  // Its last sample.
  size_t end;
  // Its spf_event_kind, which spf_event_name puts in words.
  int kind;
  // A step's height, a pulse's peak or a knot's change, with its sign.
  double size;
  // The standard error of `size`; NaN if the method gives none.
  double error;
  // Its start by Times, or else in seconds by SampleRate, or else in samples.
  double time;
  // That there is an event of this kind here; NaN if the method gives none.
  double probability;
  // The first sample at which it may start, at 95%; `start` if there is no probability.
  size_t earliest;
  // The last such sample.
  size_t latest;
  // The place of a peak's top, in the unit of `time`. This and the next three are NaN unless the method lists peaks.
  double apex;
  // Its area above the baseline, with its sign, in the data's units times those of `time`.
  double area;
  // The standard error of `area`.
  double area_error;
  // Its width at half height, in the unit of `time`; NaN if its neighbours hide both its flanks there.
  double width;
  // How much of a movement is left after correct_motion, in deviations of the corrected signal's swings; NaN for other methods.
  double severity;
} spf_event;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The library's version, such as "1.0.0". The string is static.
const char *spf_version(void);

// The name of a status, such as "too_short", or "unknown". The string is static.
const char *spf_status_name(int status);

// The message, in UTF-8, of the last call that failed on this thread; "" if none has. It lasts
// until the thread's next failure or its end. A call that succeeds leaves it alone.
const char *spf_last_error(void);

// Finds the spf_penalty called `name`, such as "L1" or "atan", in any case.
int spf_penalty_from_name(const char *name, int *penalty);

// The name of an spf_component, such as "baseline", or NULL if there is no such component. The
// components are numbered from 0 without holes. The string is static.
const char *spf_component_name(int component);

// The name of an spf_event_kind, such as "step", or NULL if there is no such kind. The string is static.
const char *spf_event_name(int kind);

// The name of an spf_warning_kind, such as "correlated_noise", or NULL if there is no such kind.
// The string is static.
const char *spf_warning_name(int kind);

// The number of methods in this library, which may be newer than this header. They are numbered
// from 0 without holes.
int spf_method_count(void);

// Finds the spf_method called `name`, such as "tara" or "robust_wavelet", in any case. The
// message for an unknown name lists the known ones.
int spf_method_from_name(const char *name, int *method);

// Describes an spf_method: name[SPF_MESSAGE_SIZE] gets its name, and summary[SPF_MESSAGE_SIZE]
// what it computes.
int spf_method_describe(int method, char *name, char *summary);

// 1 if the method returns this spf_component, and otherwise 0. This and the next three functions
// give 0 for an unknown method.
int spf_method_has_component(int method, int component);

// 1 if the method has this spf_feature, and otherwise 0.
int spf_method_has_feature(int method, int feature);

// The number of the method's penalty terms, and so of its weights.
size_t spf_method_lambda_count(int method);

// The number of options that the method takes. The spf_option functions take an index below it.
size_t spf_method_option_count(int method);

// Describes one of a method's options: name[SPF_MESSAGE_SIZE] gets its name,
// meaning[SPF_MESSAGE_SIZE] what it sets, and `kind` its spf_option_kind.
int spf_option_describe(int method, size_t index, char *name, char *meaning, int *kind);

// What an option takes: the numbers from `low` to `high`, both included, or else one of
// `choice_count` names. What does not apply is NaN or 0. words[SPF_MESSAGE_SIZE] gets the same as
// text. Other options, or the length of the signal, may narrow it.
int spf_option_allowed(int method,
                       size_t index,
                       double *low,
                       double *high,
                       size_t *choice_count,
                       char *words);

// name[SPF_MESSAGE_SIZE] gets one of the names that an option takes.
int spf_option_choice(int method, size_t index, size_t choice, char *name);

// What the method does when an option is left out. `kind` gets an spf_default_kind, `number` the
// fixed number or NaN, and words[SPF_MESSAGE_SIZE] the fixed choice, the rule or "".
int spf_option_default(int method, size_t index, int *kind, double *number, char *words);

// The LPF/TVD paper's ABfilt: the matrices of the high-pass filter H = A^-1 B for n samples,
// with B = B1 D. The filter has degree 2d, and its cut-off fc is in cycles a sample. The
// paper's vectors a, b and b1 are the taps, and `diff` is D.
int spf_abfilt(int d,
               double fc,
               size_t n,
               spf_toeplitz *a,
               spf_toeplitz *b,
               spf_toeplitz *b1,
               spf_toeplitz *diff);

// The TARA paper's BAfilt: as spf_abfilt, for the filter H = B A^-1.
int spf_bafilt(int d,
               double fc,
               size_t n,
               spf_toeplitz *a,
               spf_toeplitz *b,
               spf_toeplitz *b1,
               spf_toeplitz *diff);

// LPF/TVD: nit iterations towards the minimum of |H(y - x)|^2 / 2 + lam |Dx|_1, where the
// high-pass filter H has degree 2d and the cut-off fc, in cycles a sample.
//
// In: y[n]. Out: the steps x[n]; the baseline f[n], with d NaNs at each end; cost[nit].
int spf_lpftvd(const double *y,
               size_t n,
               int d,
               double fc,
               double lam,
               int nit,
               double *x,
               double *f,
               double *cost);

// LPF/CSD by ADMM with the step parameter mu: nit iterations towards the minimum of
// |H(y - x)|^2 / 2 + lam0 |x|_1 + lam1 |Dx|_1.
//
// In: y[n]. Out: the pulses x[n]; the baseline f[n], with d NaNs at each end; cost[nit].
int spf_lpfcsd_admm(const double *y,
                    size_t n,
                    int d,
                    double fc,
                    double lam0,
                    double lam1,
                    int nit,
                    double mu,
                    double *x,
                    double *f,
                    double *cost);

// LPF/CSD by majorisation-minimisation (TARA paper, Table II), with the spf_penalty `pen` and
// its non-convexities a0 and a1.
//
// In: y[n]; x_init[n] or NULL. Out: the pulses x[n]; the baseline f[n], with d NaNs at each
// end; cost[nit].
int spf_lpfcsd(const double *y,
               size_t n,
               int d,
               double fc,
               double lam0,
               double lam1,
               int pen,
               double a0,
               double a1,
               int nit,
               const double *x_init,
               double *x,
               double *f,
               double *cost);

// spf_lpfcsd with the parameters that spf_lpfcsd_parameters gives. It also returns the weights
// lam0 and lam1, one value each.
int spf_lpfcsd2(const double *y,
                size_t n,
                int d,
                double fc,
                double theta,
                double sigma,
                int pen,
                double r0,
                double r1,
                int nit,
                const double *x_init,
                double *x,
                double *f,
                double *cost,
                double *lam0,
                double *lam1);

// BEADS: nit iterations from x = y, of which the authors' program takes 30. r is the asymmetry, and d is at
// most 5.
//
// In: y[n]. Out: the peaks x[n]; the baseline f[n]; cost[nit].
int spf_beads(const double *y,
              size_t n,
              int d,
              double fc,
              double r,
              double lam0,
              double lam1,
              double lam2,
              int nit,
              double *x,
              double *f,
              double *cost);

// Total variation denoising: the exact minimum of |y - x|^2 / 2 + lam |Dx|_1.
//
// In: y[n]. Out: x[n].
int spf_tvd(const double *y, size_t n, double lam, double *x);

// spf_tvd with a weight for each difference.
//
// In: y[n], lam[n-1]. Out: x[n].
int spf_tvd_weighted(const double *y, size_t n, const double *lam, double *x);

// Total variation denoising by majorisation-minimisation: nit iterations from x = y.
//
// In: y[n]. Out: x[n], cost[nit].
int spf_tvd_mm(const double *y, size_t n, double lam, int nit, double *x, double *cost);

// Trend filtering: the minimum of |y - x|^2 / 2 + lam |D^2 x|_1, which is piecewise linear.
//
// In: y[n]. Out: x[n].
int spf_l1tf(const double *y, size_t n, double lam, double *x);

// The lam from which spf_l1tf gives a straight line.
//
// In: y[n]. Out: lam.
int spf_l1tf_lambdamax(const double *y, size_t n, double *lam);

// The soft threshold: moves each value towards zero by t.
//
// In: x[n]; t[t_count], where t_count is 1 or n. Out: y[n].
int spf_soft(const double *x, size_t n, const double *t, size_t t_count, double *y);

// spf_soft for complex values, whose magnitude shrinks and whose phase stays. Each part has n
// values.
int spf_soft_complex(const double *x_real,
                     const double *x_imaginary,
                     size_t n,
                     const double *t,
                     size_t t_count,
                     double *y_real,
                     double *y_imaginary);

// PATV: nit iterations towards the minimum of |y - p - x|^2 / 2 + lam sum pen(Dx), where p is
// a polynomial of degree d. The paper's patv_MM has pen = SPF_PENALTY_L1 and a = 0.
//
// In: y[n]. Out: the steps x[n]; p[n]; cost[nit]; u[n-1] and v[n-1], the points of the
// optimality plot.
int spf_patv_mm(const double *y,
                size_t n,
                int d,
                double lam,
                int nit,
                int pen,
                double a,
                double *x,
                double *p,
                double *cost,
                double *u,
                double *v);

// spf_patv_mm with any penalty. phi is the penalty of one difference u, its weight included, and wfun is
// u / phi'(u). Both get `context`.
//
// In: y[n]; u_init[n-1], or NULL to start from u = 1. Out: as spf_patv_mm.
int spf_patv_mm2(const double *y,
                 size_t n,
                 int d,
                 spf_function phi,
                 spf_function wfun,
                 void *context,
                 int nit,
                 const double *u_init,
                 double *x,
                 double *p,
                 double *cost,
                 double *u,
                 double *v);

// One iteration of spf_patv_mm2, for a language whose functions take whole vectors or may throw.
//
// In: y[n]; weights[n-1], the values of wfun. Out: as spf_patv_mm, but with the data term as one `misfit`.
int spf_patv_step(const double *y,
                  size_t n,
                  int d,
                  const double *weights,
                  double *x,
                  double *p,
                  double *misfit,
                  double *u,
                  double *v);

// Moreau-enhanced total variation denoising: nit iterations from x = 0. alpha is at most 1/lam.
//
// In: y[n]. Out: x[n], cost[nit].
int spf_mtvd(const double *y, size_t n, double lam, double alpha, int nit, double *x, double *cost);

// TARA (Table III of its paper): nit iterations towards the minimum of
// |H(y - x1 - x2)|^2 / 2 + lam0 sum pen(x1) + lam1 sum pen(Dx1) + lam2 sum pen(Dx2), with the
// spf_penalty `pen` and its non-convexities a0, a1 and a2.
//
// In: y[n]; u1_init[n] and u2_init[n-1] from an earlier call, or NULL.
// Out: the pulses x1[n]; the steps x2[n]; the baseline f[n], with d NaNs at each end; cost[nit];
// u1[n]; u2[n-1].
int spf_tara(const double *y,
             size_t n,
             int d,
             double fc,
             double lam0,
             double lam1,
             double lam2,
             int pen,
             double a0,
             double a1,
             double a2,
             int nit,
             const double *u1_init,
             const double *u2_init,
             double *x1,
             double *x2,
             double *f,
             double *cost,
             double *u1,
             double *u2);

// TARA with the L1 penalty. In: y[n]. Out: x1[n], x2[n], f[n], cost[nit].
int spf_tara_l1(const double *y,
                size_t n,
                int d,
                double fc,
                double lam0,
                double lam1,
                double lam2,
                int nit,
                double *x1,
                double *x2,
                double *f,
                double *cost);

// spf_tara with the parameters that spf_tara_parameters gives. It also returns those, one value
// each.
int spf_tara2(const double *y,
              size_t n,
              int d,
              double fc,
              double theta,
              double beta,
              double sigma,
              int pen,
              double r0,
              double r1,
              double r2,
              int nit,
              const double *u1_init,
              const double *u2_init,
              double *x1,
              double *x2,
              double *f,
              double *cost,
              double *u1,
              double *u2,
              double *lam0,
              double *lam1,
              double *lam2,
              double *a0,
              double *a1,
              double *a2);

// spf_tara_l1 with the weights that spf_tara_parameters gives. It also returns those, one value
// each.
int spf_tara2_l1(const double *y,
                 size_t n,
                 int d,
                 double fc,
                 double theta,
                 double beta,
                 double sigma,
                 int nit,
                 double *x1,
                 double *x2,
                 double *f,
                 double *cost,
                 double *lam0,
                 double *lam1,
                 double *lam2);

// The points of LPF/TVD's optimality plot (its equation 29): g = S'H'H(y - x) against u = Dx.
// At the optimum |g| <= lam, with equality where u is not 0.
//
// In: y[n], x[n]. Out: g[n-1], u[n-1].
int spf_lpftvd_optimality(const double *y,
                          const double *x,
                          size_t n,
                          int d,
                          double fc,
                          double *g,
                          double *u);

// The points of LPF/CSD's optimality plot (TARA paper, equation 28): g = H'H(y - x) against
// u = x.
//
// In: y[n], x[n]. Out: g[n], u[n].
int spf_lpfcsd_optimality(const double *y,
                          const double *x,
                          size_t n,
                          int d,
                          double fc,
                          double *g,
                          double *u);

// The points of TARA's two optimality plots: equation 28 against u1 = x1, and equation 34
// against u2 = Dx2.
//
// In: y[n], x1[n], x2[n]. Out: g1[n], u1[n], g2[n-1], u2[n-1].
int spf_tara_optimality(const double *y,
                        const double *x1,
                        const double *x2,
                        size_t n,
                        int d,
                        double fc,
                        double *g1,
                        double *u1,
                        double *g2,
                        double *u2);

// The points of PATV's optimality plot (its equation 42): g = S'H(y - x) against u = Dx.
//
// In: y[n], x[n]. Out: g[n-1], u[n-1].
int spf_patv_optimality(const double *y, const double *x, size_t n, int d, double *g, double *u);

// The points of MTVD's optimality plot (its equation 32): g, which lies in [-1, 1] at the
// optimum, against u = Dx.
//
// In: y[n], x[n]. Out: g[n-1], u[n-1].
int spf_mtvd_optimality(const double *y,
                        const double *x,
                        size_t n,
                        double lam,
                        double alpha,
                        double *g,
                        double *u);

// LPF/TVD's weight for white noise of standard deviation sigma, by the three-sigma rule.
int spf_lpftvd_lambda(int d, double fc, double sigma, double *lam);

// PATV's weight for degree d and n samples, by the three-sigma rule.
int spf_patv_lambda(int d, size_t n, double sigma, double *lam);

// LPF/CSD's weights and non-convexities, one value each, for n samples with noise sigma. theta,
// from 0 to 1, is the share of the penalty on the pulses' values rather than their differences.
// r0 and r1 are the non-convexities as fractions of their bounds.
int spf_lpfcsd_parameters(int d,
                          double fc,
                          size_t n,
                          double theta,
                          double sigma,
                          double r0,
                          double r1,
                          double *lam0,
                          double *lam1,
                          double *a0,
                          double *a1);

// TARA's weights and non-convexities, as in spf_lpfcsd_parameters. beta is the steps' weight
// over its three-sigma value.
int spf_tara_parameters(int d,
                        double fc,
                        size_t n,
                        double theta,
                        double beta,
                        double sigma,
                        double r0,
                        double r1,
                        double r2,
                        double *lam0,
                        double *lam1,
                        double *lam2,
                        double *a0,
                        double *a1,
                        double *a2);

// MTVD's parameters: lam = sqrt(n) sigma / 4 and alpha = 0.7 / lam.
int spf_mtvd_parameters(size_t n, double sigma, double *lam, double *alpha);

// Makes settings with every option at its default.
int spf_settings_new(spf_settings **settings);

// As spf_settings_new, for an spf_method: the error for an unknown name then lists only that method's options.
int spf_settings_new_for(int method,
                         spf_settings **settings);

// The same for a stream of that method.
int spf_settings_new_for_stream(int method, spf_settings **settings);

// Frees settings. NULL is allowed.
void spf_settings_free(spf_settings *settings);

// Makes a solver for an spf_method, with a copy of `settings`; NULL means the defaults. It
// checks the options against each other, and refuses those that the method would ignore.
int spf_solver_new(int method, const spf_settings *settings, spf_solver **solver);

// Frees a solver and its workspace. NULL is allowed.
void spf_solver_free(spf_solver *solver);

// Makes a stream of `channels` signals, as spf_solver_new makes a solver, and takes the memory that it will need.
// It serves lpftvd, lpfcsd, tara, tvd, decompose, find_steps and correct_motion. The settings may have a Lag, but
// neither Times nor Weights.
int spf_stream_new(int method,
                   const spf_settings *settings,
                   size_t channels,
                   spf_stream **stream);

// Frees a stream, finished or not. NULL is allowed.
void spf_stream_free(spf_stream *stream);

// Makes an empty result, for spf_solve or a stream to fill any number of times.
int spf_result_new(spf_result **result);

// Frees a result. NULL is allowed.
void spf_result_free(spf_result *result);

// The filter's order d, from 1 to 6; its degree is 2d.
int spf_settings_set_order(spf_settings *settings, int d);

// The filter's cut-off, in cycles a sample, or in Hz if there is a sample rate.
int spf_settings_set_cutoff(spf_settings *settings, double fc);

// The sample rate in Hz.
int spf_settings_set_sample_rate(spf_settings *settings, double hz);

// The spf_edges rule at the two ends.
int spf_settings_set_edges(spf_settings *settings, int edges);

// The weight of each of the method's `count` penalty terms, in the data's units.
int spf_settings_set_lambda(spf_settings *settings, const double *weights, size_t count);

// The spf_lambda_rule.
int spf_settings_set_lambda_rule(spf_settings *settings, int rule);

// The noise's standard deviation.
int spf_settings_set_sigma(spf_settings *settings, double sigma);

// The share of the pulses' penalty on their values rather than their differences, from 0 to 1.
int spf_settings_set_theta(spf_settings *settings, double theta);

// The steps' penalty over its three-sigma value.
int spf_settings_set_beta(spf_settings *settings, double beta);

// The spf_penalty.
int spf_settings_set_penalty(spf_settings *settings, int penalty);

// The non-convexity as a fraction, from 0 to 1, of the paper's bound: one value, or one for
// each penalty term.
int spf_settings_set_nonconvexity(spf_settings *settings, const double *ratios, size_t count);

// The degree of the polynomial baseline.
int spf_settings_set_degree(spf_settings *settings, int degree);

// The alpha of Moreau-enhanced denoising, at most 1/lambda.
int spf_settings_set_alpha(spf_settings *settings, double alpha);

// The relative gap at which to stop.
int spf_settings_set_tolerance(spf_settings *settings, double gap);

// The most iterations to spend on a channel.
int spf_settings_set_max_iterations(spf_settings *settings, int iterations);

// The most threads to use. 0 means one for each core.
int spf_settings_set_threads(spf_settings *settings, int threads);

// The spf_dictionary of a wavelet method.
int spf_settings_set_dictionary(spf_settings *settings, int dictionary);

// The wavelet filter by name, such as "haar", "db4" or "sym4".
int spf_settings_set_wavelet(spf_settings *settings, const char *name);

// The depth of the wavelet transform.
int spf_settings_set_levels(spf_settings *settings, int levels);

// The spf_threshold rule of a wavelet method.
int spf_settings_set_threshold(spf_settings *settings, int rule);

// The spf_shrinkage function of Waveshrink and WATAR.
int spf_settings_set_shrinkage(spf_settings *settings, int shrinkage);

// Huber's cutpoint in units of sigma; INFINITY gives plain basis pursuit.
int spf_settings_set_cutpoint(spf_settings *settings, double cutpoint);

// Whether the coarsest wavelet band is penalised too: 0 or 1.
int spf_settings_set_penalise_coarse(spf_settings *settings, int penalise);

// The spf_algorithm of robust wavelet denoising.
int spf_settings_set_algorithm(spf_settings *settings, int algorithm);

// The number of false events to expect in a channel that has no true ones.
int spf_settings_set_false_alarms(spf_settings *settings, double count);

// What a negative value of the peaks costs, over what a positive one does.
int spf_settings_set_asymmetry(spf_settings *settings, double ratio);

// How much each of the `count` samples of a channel counts in the fit. They are copied.
int spf_settings_set_weights(spf_settings *settings, const double *weights, size_t count);

// The size below which an event is not listed, in the data's units.
int spf_settings_set_min_size(spf_settings *settings, double size);

// The width at half height of the widest peak to keep, in the axis's units. It sets the cut-off.
int spf_settings_set_peak_width(spf_settings *settings, double width);

// The area below which a peak is not listed, in the data's units times the axis's.
int spf_settings_set_min_area(spf_settings *settings, double area);

// A level that lasts fewer samples than this is an outlier. At 1 nothing is.
int spf_settings_set_min_length(spf_settings *settings, int samples);

// The time or place of each of the `count` samples of a channel, strictly rising or falling. They
// are copied.
int spf_settings_set_times(spf_settings *settings, const double *times, size_t count);

// Whether the papers' methods list their events, and trend filtering its corners: 0 or 1. By default
// they do unless Lambda is given and FalseAlarms is not.
int spf_settings_set_events(spf_settings *settings,
                            int list);

// The most samples by which a stream's output trails its input. Only a stream takes it.
int spf_settings_set_lag(spf_settings *settings, int samples);

// Sets the option called `name` to `count` numbers. The name is that of a typed setter, in any
// case and with or without underscores: "SampleRate" and "sample_rate" are the same. The
// message for an unknown name lists the known ones: see spf_settings_new_for.
int spf_settings_set_numbers(spf_settings *settings,
                             const char *name,
                             const double *values,
                             size_t count);

// Sets the option called `name` to the choice called `value`, such as "Edges" to "pinned".
int spf_settings_set_text(spf_settings *settings, const char *name, const char *value);

// Has later solves call `progress` with `context`. NULL turns that off.
int spf_solver_set_progress(spf_solver *solver, spf_progress progress, void *context);

// Has later solves call their progress function only when `seconds` have passed since they began
// or last called it. That suits a function that is costly to enter. With the default, 0, the last
// call has the fraction 1; otherwise a short solve makes none.
int spf_solver_set_progress_interval(spf_solver *solver, double seconds);

// Solves every channel into `result`. Sample i of channel j is
// y[i * sample_stride + j * channel_stride], so the strides are 1 and `samples` for a
// column-major matrix, and `channels` and 1 for a row-major one. NaN marks a missing sample.
//
// Not converging is no error: see spf_result_converged. Nor is a channel that is dead or
// has an Inf, beside live ones: see spf_result_status.
// The solver and the result keep their memory for the next call.
int spf_solve(spf_solver *solver,
              const double *y,
              size_t samples,
              size_t channels,
              size_t sample_stride,
              size_t channel_stride,
              spf_result *result);

// spf_solve for `float` samples.
int spf_solve_float(spf_solver *solver,
                    const float *y,
                    size_t samples,
                    size_t channels,
                    size_t sample_stride,
                    size_t channel_stride,
                    spf_result *result);

// spf_solve for complex input, whose two parts have the same strides. For interleaved data z,
// pass z and z + 1, and double the strides.
int spf_solve_complex(spf_solver *solver,
                      const double *real,
                      const double *imaginary,
                      size_t samples,
                      size_t channels,
                      size_t sample_stride,
                      size_t channel_stride,
                      spf_result *result);

// Solves the one channel y[n] by an spf_method, with no solver to make. `settings` may be NULL for the defaults.
// It makes a new result, for spf_result_free.
int spf_solve_array(int method,
                    const spf_settings *settings,
                    const double *y,
                    size_t n,
                    spf_result **result);

// spf_solve_array for `float` samples.
int spf_solve_array_float(int method,
                          const spf_settings *settings,
                          const float *y,
                          size_t n,
                          spf_result **result);

// Takes a block of any length, laid out as for spf_solve, and fills `result` with the samples and the events that
// are now final. There may be none: see spf_result_samples and spf_result_offset. Events count from the stream's
// start. NaN marks a missing sample.
//
// On error the stream and the result stay as they were. A channel that is dead, or has an Inf beside live ones,
// is no error: see spf_result_status. A push allocates nothing once `result` has had a block as long.
int spf_stream_push(spf_stream *stream,
                    const double *y,
                    size_t samples,
                    size_t channels,
                    size_t sample_stride,
                    size_t channel_stride,
                    spf_result *result);

// spf_stream_push for `float` samples.
int spf_stream_push_float(spf_stream *stream,
                          const float *y,
                          size_t samples,
                          size_t channels,
                          size_t sample_stride,
                          size_t channel_stride,
                          spf_result *result);

// spf_stream_push for `int16_t` samples. They are not rescaled.
int spf_stream_push_int16(spf_stream *stream,
                          const int16_t *y,
                          size_t samples,
                          size_t channels,
                          size_t sample_stride,
                          size_t channel_stride,
                          spf_result *result);

// Ends the stream, and fills `result` with all that had not come out.
int spf_stream_finish(spf_stream *stream, spf_result *result);

// The most samples by which the output trails the input. This and the next two functions give 0 for NULL.
size_t spf_stream_lag(const spf_stream *stream);

// The samples from which the stream learns the settings that were left out: the first so many, and later the
// latest. Until they have all come, it learns from those that have.
size_t spf_stream_opening(const spf_stream *stream);

// The number of channels that each block must have.
size_t spf_stream_channels(const spf_stream *stream);

// Has the papers' iterations call `progress` with `context`, whenever this thread runs one. NULL
// turns that off. It is called before an iteration if `seconds` have passed since it was set or
// last called. Its fraction starts again from 0 if a run has to be repeated in a higher precision.
// A call that it cancels returns SPF_CANCELLED, and writes no output.
int spf_paper_set_progress(spf_progress progress, void *context, double seconds);

// Copies the events of a channel, or of SPF_ALL_CHANNELS, to events[room], and gives their `count`. Too little
// room is an error. If `events` is NULL they are only counted.
//
// Pass sizeof(spf_event) as `event_size`. A later library then writes only the fields that this header has.
int spf_result_events(const spf_result *result,
                      size_t channel,
                      spf_event *events,
                      size_t room,
                      size_t event_size,
                      size_t *count);

// spf_result_events for the corners of a method with SPF_FEATURE_CORNERS: see spf_result_corner.
int spf_result_corners(const spf_result *result,
                       size_t channel,
                       spf_event *corners,
                       size_t room,
                       size_t event_size,
                       size_t *count);

// Copies a result at once, for a language in which each call is costly. Each count is the room in
// its array, and must be exact unless that is NULL.
//
// `components` gets those that the result has, in order, each column after column; of a complex
// result, their real parts. `figures` gets a row for each channel: its status, number of warnings,
// cost, gap, iterations, converged, sigma and cut-off, and then its weights.
int spf_result_pack(const spf_result *result,
                    double *components,
                    size_t component_count,
                    double *figures,
                    size_t figure_count);

// The samples in each column of the input. This and the next six functions give 0 for NULL, and
// for a result that no solve has filled.
size_t spf_result_samples(const spf_result *result);

// The samples that a stream gave out before these; 0 for a whole record.
size_t spf_result_offset(const spf_result *result);

// The columns of the input, and so of each component.
size_t spf_result_columns(const spf_result *result);

// The channels that were solved: one for each column, or one for a whole image.
size_t spf_result_channels(const spf_result *result);

// The number of weights that spf_result_lambda has for each channel.
size_t spf_result_lambda_count(const spf_result *result);

// 1 if the result has this spf_component, and otherwise 0.
int spf_result_has(const spf_result *result, int component);

// 1 if the input was complex, and otherwise 0.
int spf_result_is_complex(const spf_result *result);

// Points `values` at an spf_component of one channel, without a copy: spf_result_samples values, or an image
// column after column. They last until the result is filled again or freed. A complex result is refused.
int spf_result_view(const spf_result *result,
                    size_t channel,
                    int component,
                    const double **values);

// Copies the input less the baseline, as spf_result_component does a real component. It is NaN at missing
// samples. A result without SPF_COMPONENT_BASELINE is refused.
int spf_result_detrended(const spf_result *result,
                         double *values,
                         size_t samples,
                         size_t columns,
                         size_t sample_stride,
                         size_t column_stride);

// Copies an spf_component of every column: sample i of column j goes to
// real[i * sample_stride + j * column_stride], and likewise to `imaginary`, which gets zeros
// from a real result. `samples` and `columns` give the buffers' shape, which must be the
// result's.
int spf_result_component(const spf_result *result,
                         int component,
                         double *real,
                         double *imaginary,
                         size_t samples,
                         size_t columns,
                         size_t sample_stride,
                         size_t column_stride);

// Whether one channel of a batch was solved. `status` gets SPF_OK or the reason why not, and
// message[SPF_MESSAGE_SIZE] gets "" or its message. The components of an unsolved channel are
// NaN; in a stream, only those that are unknown.
int spf_result_status(const spf_result *result, size_t channel, int *status, char *message);

// The number of warnings about a channel that was solved. Show them to the user: the library
// prints nothing.
int spf_result_warning_count(const spf_result *result, size_t channel, size_t *count);

// One warning: `kind` gets its spf_warning_kind, and message[SPF_MESSAGE_SIZE] its cause and remedy.
int spf_result_warning(const spf_result *result,
                       size_t channel,
                       size_t index,
                       int *kind,
                       char *message);

// The method's unsmoothed objective at the returned point; NaN if it has none.
int spf_result_cost(const spf_result *result, size_t channel, double *cost);

// A bound on how far the cost is above its minimum, relative to the cost. With a penalty that
// makes the problem non-convex, it measures stationarity.
int spf_result_gap(const spf_result *result, size_t channel, double *gap);

// The iterations spent.
int spf_result_iterations(const spf_result *result, size_t channel, size_t *iterations);

// 1 if the gap is within the tolerance, and otherwise 0. Not converging is no error.
int spf_result_converged(const spf_result *result, size_t channel, int *converged);

// The noise level, given or estimated.
int spf_result_sigma(const spf_result *result, size_t channel, double *sigma);

// The filter's cut-off, given or chosen: in Hz if there is a sample rate, and otherwise in cycles a
// sample. It is NaN if the method has no such filter.
int spf_result_cutoff(const spf_result *result, size_t channel, double *cutoff);

// How much a channel moved, and how well correct_motion corrected it. Each is a share of 1: of its samples, those in events;
// of its variance, what was taken out; and of the rest, what its events have beyond still time. They are NaN for another
// method, a channel that was not solved, or a part of a stream.
int spf_result_motion(const spf_result *result,
                      size_t channel,
                      double *time_in_motion,
                      double *variance_removed,
                      double *motion_left);

// The weight of one penalty term, where `term` is below spf_result_lambda_count.
int spf_result_lambda(const spf_result *result, size_t channel, size_t term, double *lambda);

// The number of events that a method with SPF_FEATURE_EVENTS found in a channel.
int spf_result_event_count(const spf_result *result, size_t channel, size_t *count);

// One event, in order of time: its first and last samples, counting from 0; its
// spf_event_kind; and a step's height, a pulse's peak or a knot's change, with its sign.
int spf_result_event(const spf_result *result,
                     size_t channel,
                     size_t index,
                     size_t *start,
                     size_t *end,
                     int *kind,
                     double *size);

// The standard error of an event's size; NaN if the method gives none.
int spf_result_event_error(const spf_result *result, size_t channel, size_t index, double *error);

// The probability that there is an event of this kind here, and the first and last samples at which
// it may start, at 95%. A method without SPF_FEATURE_PROBABILITIES gives NaN, and its start twice.
int spf_result_event_probability(const spf_result *result,
                                 size_t channel,
                                 size_t index,
                                 double *probability,
                                 size_t *earliest,
                                 size_t *latest);

// The number of stretches between steps that a method with SPF_FEATURE_SEGMENTS found in a channel.
int spf_result_segment_count(const spf_result *result, size_t channel, size_t *count);

// One segment, in order of time: its first and last samples, counting from 0; the signal's mean
// level there, outliers apart; and that level's standard error.
int spf_result_segment(const spf_result *result,
                       size_t channel,
                       size_t index,
                       size_t *start,
                       size_t *end,
                       double *level,
                       double *error);

// An event's start by Times, or else in seconds from the first sample by SampleRate, or else in
// samples from 0.
int spf_result_event_time(const spf_result *result, size_t channel, size_t index, double *time);

// 1 if the fit's jumps were tested, as the option Events decides, and otherwise 0. At 0 the papers'
// methods list no events and trend filtering no corners, whatever the signal has. A method without
// that option gives 0.
int spf_result_tested(const spf_result *result, size_t channel, int *tested);

// The number of corners that a method with SPF_FEATURE_CORNERS found in a channel.
int spf_result_corner_count(const spf_result *result, size_t channel, size_t *count);

// One corner, as spf_result_event gives an event, with its standard error and its time. Its size is
// the change of slope, for each unit of that time. At degree 0 it is a step.
int spf_result_corner(const spf_result *result,
                      size_t channel,
                      size_t index,
                      size_t *start,
                      size_t *end,
                      int *kind,
                      double *size,
                      double *error,
                      double *time);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* SPARSEFILT_H */
