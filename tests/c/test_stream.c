// Live streams.
#include "handles.h"

enum { N = 300, CHANNELS = 2, LAG = 40 };

static spf_stream *new_stream(size_t channels) {
  spf_settings *settings;
  spf_stream *stream;
  OK(spf_settings_new(&settings));
  OK(spf_settings_set_cutoff(settings, 0.05));
  OK(spf_settings_set_lag(settings, LAG));
  OK(spf_stream_new(SPF_METHOD_LPFTVD, settings, channels, &stream));
  spf_settings_free(settings);
  return stream;
}

// Copies a part's steps to their place among N samples of each channel.
static void keep(const spf_result *part, double *steps) {
  OK(spf_result_component(part, SPF_COMPONENT_STEPS, steps + spf_result_offset(part), NULL,
                          spf_result_samples(part), CHANNELS, 1, N));
}

static void every_type_gives_the_same(void) {
  double *y = sample_matrix(N, CHANNELS), *steps[3];
  float singles[N][CHANNELS];
  int16_t counts[N][CHANNELS];
  for (size_t k = 0; k < N * CHANNELS; k++)
    y[k] = singles[k % N][k / N] = counts[k % N][k / N] = (int16_t)(100 * y[k]);
  for (size_t type = 0; type < 3; type++) {
    spf_stream *stream = new_stream(CHANNELS);
    spf_result *part = new_result();
    steps[type] = doubles(N * CHANNELS, NAN);
    for (size_t n = 0, block = (size_t[]){N, 1, 30}[type]; n < N; n += block) {
      OK(type == 0   ? spf_stream_push(stream, y + n, block, CHANNELS, 1, N, part)
         : type == 1 ? spf_stream_push_float(stream, singles[n], block, CHANNELS, CHANNELS, 1, part)
                     : spf_stream_push_int16(stream, counts[n], block, CHANNELS, CHANNELS, 1, part));
      CHECK(spf_result_offset(part) + spf_result_samples(part) + LAG >= n + block);
      keep(part, steps[type]);
    }
    OK(spf_stream_finish(stream, part));
    keep(part, steps[type]);
    CHECK(same(steps[type], steps[0], N * CHANNELS));
    spf_stream_free(stream), spf_result_free(part);
  }
  CHECK(steps[0][N / 2] - steps[0][N / 2 - 1] > 300 && !isnan(steps[0][N * CHANNELS - 1]));
  free(y), free(steps[0]), free(steps[1]), free(steps[2]);
}

static void refusals_change_nothing(void) {
  spf_stream *stream = new_stream(1), *none = NULL;
  spf_result *part = new_result();
  CHECK(spf_stream_lag(stream) == LAG && spf_stream_opening(stream) > LAG);
  CHECK(spf_stream_channels(stream) == 1);
  CHECK(!spf_stream_lag(NULL) && !spf_stream_opening(NULL) && !spf_stream_channels(NULL));
  REFUSED(spf_stream_new(SPF_METHOD_PATV, NULL, 1, &none), SPF_INVALID_ARGUMENT, "whole record");
  REFUSED(spf_stream_new(SPF_METHOD_TVD, NULL, 0, &none), SPF_INVALID_ARGUMENT, "channels");
  REFUSED(spf_stream_new(SPF_METHOD_TVD, NULL, 1, NULL), SPF_INVALID_ARGUMENT, "NULL");
  CHECK(!none);

  double *y = sample_signal(N, 1);
  OK(spf_stream_push(stream, NULL, 0, 1, 1, 0, part));
  OK(spf_stream_push(stream, y, 100, 1, 1, 0, part));
  size_t samples = spf_result_samples(part);
  y[N - 1] = INFINITY;
  REFUSED(spf_stream_push(stream, y, N, 1, 1, 0, part), SPF_BAD_DATA, "Inf");
  REFUSED(spf_stream_push(stream, y, 9, 2, 2, 1, part), SPF_INVALID_ARGUMENT, "2 channels");
  REFUSED(spf_stream_push(stream, NULL, 9, 1, 1, 0, part), SPF_INVALID_ARGUMENT, "y is NULL");
  REFUSED(spf_stream_push(NULL, y, 9, 1, 1, 0, part), SPF_INVALID_ARGUMENT, "stream is NULL");
  REFUSED(spf_stream_finish(stream, NULL), SPF_INVALID_ARGUMENT, "result is NULL");
  CHECK(spf_stream_push(stream, y, SIZE_MAX, 1, 1, 0, part) != SPF_OK);
  CHECK(samples > 0 && spf_result_samples(part) == samples);
  OK(spf_stream_finish(stream, part));
  CHECK(spf_result_offset(part) == samples && spf_result_samples(part) == 100 - samples);
  REFUSED(spf_stream_push(stream, y, 9, 1, 1, 0, part), SPF_INVALID_ARGUMENT, "finished");
  spf_stream_free(stream), spf_stream_free(NULL), spf_result_free(part), free(y);
}

int main(void) {
  every_type_gives_the_same();
  refusals_change_nothing();
  return 0;
}
