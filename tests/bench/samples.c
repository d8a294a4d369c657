/* Computes the percentiles of measurements, and prints the rows of the benchmark's report. */
#include "samples.h"

#include <stdio.h>
#include <time.h>

BenchSamples *bench_samples_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(double));
}

void bench_samples_add(BenchSamples *samples, double value)
{
    g_array_append_val(samples, value);
}

static gint compare(gconstpointer a, gconstpointer b)
{
    const double difference = *(const double *)a - *(const double *)b;

    return (difference > 0) - (difference < 0);
}

double bench_percentile(BenchSamples *samples, double percent)
{
    g_array_sort(samples, compare);
    return g_array_index(samples, double, (guint)(samples->len * percent / 100));
}

char *bench_describe(BenchSamples *samples, const char *unit)
{
    return g_strdup_printf("%.1f %s (%.1f)", bench_percentile(samples, 50), unit,
                           bench_percentile(samples, 99));
}

double bench_now(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e6 + (double)now.tv_nsec / 1e3;
}

void bench_report(const char *measure, char *ours, char *baseline, char *result, const char *target,
                  gboolean met)
{
    printf("| %s | %s | %s | %s | %s: %s |\n", measure, ours, baseline, result, target,
           met ? "met" : "**missed**");
    fflush(stdout);
    g_free(ours);
    g_free(baseline);
    g_free(result);
}

void bench_report_ratio(const char *measure, BenchSamples *ours, BenchSamples *baseline,
                        double most)
{
    const double ratio = bench_percentile(ours, 50) / bench_percentile(baseline, 50);
    g_autofree char *target = g_strdup_printf("at most %g times", most);

    bench_report(measure, bench_describe(ours, "µs"), bench_describe(baseline, "µs"),
                 g_strdup_printf("%.2f times", ratio), target, ratio <= most);
}
