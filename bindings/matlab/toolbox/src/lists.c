/* A result's events, corners and segments, as columns of structs. */
#include "gateway.h"

static size_t segments_in(const spf_result *result, size_t channel)
{
    size_t count = 0;
    check(spf_result_segment_count(result, channel, &count));
    return count;
}

static void set_number(mxArray *list, mwIndex row, const char *name, double value)
{
    mxSetField(list, row, name, mxCreateDoubleScalar(value));
}

static void set_place(mxArray *list, mwIndex row, size_t channel, size_t start, size_t stop)
{
    set_number(list, row, "channel", (double)channel + 1);
    set_number(list, row, "start", (double)start + 1);
    set_number(list, row, "stop", (double)stop + 1);
}

typedef int (*lister)(const spf_result *result, size_t channel, spf_event *events, size_t room,
                      size_t event_size, size_t *count);

/* A field that the list lacks is passed over. */
static void offer(mxArray *list, mwIndex row, const char *name, double value)
{
    if (mxGetFieldNumber(list, name) >= 0)
        set_number(list, row, name, value);
}

static mxArray *list_of(lister list, const spf_result *result, const char **fields, int count,
                        double first_time)
{
    size_t total = 0;
    check(list(result, SPF_ALL_CHANNELS, NULL, 0, sizeof(spf_event), &total));
    spf_event *found = mxCalloc(total + 1, sizeof *found);
    check(list(result, SPF_ALL_CHANNELS, found, total, sizeof *found, NULL));
    mxArray *events = mxCreateStructMatrix((mwSize)total, 1, count, fields);
    for (mwIndex row = 0; (size_t)row < total; row++) {
        const spf_event *e = &found[row];
        set_place(events, row, e->channel, e->start, e->end);
        mxSetField(events, row, "kind", mxCreateString(spf_event_name(e->kind)));
        set_number(events, row, "size", e->size);
        set_number(events, row, "time", first_time + e->time);
        offer(events, row, "error", e->error);
        offer(events, row, "probability", e->probability);
        offer(events, row, "earliest", (double)e->earliest + 1);
        offer(events, row, "latest", (double)e->latest + 1);
        offer(events, row, "apex", first_time + e->apex);
        offer(events, row, "area", e->area);
        offer(events, row, "area_error", e->area_error);
        offer(events, row, "width", e->width);
        offer(events, row, "severity", e->severity);
    }
    mxFree(found);
    return events;
}

mxArray *list_events(const spf_result *result, int method, double first_time)
{
    static const struct {
        int feature;
        const char *name;
    } optional[] = {{SPF_FEATURE_ERRORS, "error"},
                    {SPF_FEATURE_PROBABILITIES, "probability"},
                    {SPF_FEATURE_PROBABILITIES, "earliest"},
                    {SPF_FEATURE_PROBABILITIES, "latest"},
                    {SPF_FEATURE_PEAKS, "apex"},
                    {SPF_FEATURE_PEAKS, "area"},
                    {SPF_FEATURE_PEAKS, "area_error"},
                    {SPF_FEATURE_PEAKS, "width"},
                    {SPF_FEATURE_EVENTS, "time"},
                    {SPF_FEATURE_MOTION, "severity"}};
    const char *fields[5 + COUNT(optional)] = {"channel", "start", "stop", "kind", "size"};
    int count = 5;
    for (size_t k = 0; k < COUNT(optional); k++)
        if (spf_method_has_feature(method, optional[k].feature))
            fields[count++] = optional[k].name;
    return list_of(spf_result_events, result, fields, count, first_time);
}

mxArray *list_corners(const spf_result *result, double first_time)
{
    const char *fields[] = {"channel", "start", "stop", "kind", "size", "error", "time"};
    return list_of(spf_result_corners, result, fields, (int)COUNT(fields), first_time);
}

mxArray *list_segments(const spf_result *result)
{
    const char *fields[] = {"channel", "start", "stop", "level", "error"};
    size_t total = 0;
    for (size_t j = 0; j < spf_result_channels(result); j++)
        total += segments_in(result, j);
    mxArray *segments = mxCreateStructMatrix((mwSize)total, 1, (int)COUNT(fields), fields);

    mwIndex row = 0;
    for (size_t j = 0; j < spf_result_channels(result); j++) {
        for (size_t k = 0; k < segments_in(result, j); k++, row++) {
            size_t start, stop;
            double level, error;
            check(spf_result_segment(result, j, k, &start, &stop, &level, &error));
            set_place(segments, row, j, start, stop);
            set_number(segments, row, "level", level);
            set_number(segments, row, "error", error);
        }
    }
    return segments;
}
