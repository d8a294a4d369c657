/* A series of measurements, and its row in the report. */
#pragma once

#include <glib.h>
#include <stdint.h>

typedef GArray BenchSamples; /* of double */
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BenchSamples, g_array_unref)

BenchSamples *bench_samples_new(void);
void bench_samples_add(BenchSamples *samples, double value);
double bench_percentile(BenchSamples *samples, double percent);

/* "12.3 µs (45.6)": the median, and the 99th percentile. */
char *bench_describe(BenchSamples *samples, const char *unit);

/* CLOCK_MONOTONIC in microseconds, with fractions. */
double bench_now(void);

/* Prints one row of the Markdown table, and frees `ours`, `baseline` and `result`. */
void bench_report(const char *measure, char *ours, char *baseline, char *result, const char *target,
                  gboolean met);

/* Prints a row that compares the medians of two series of microseconds. */
void bench_report_ratio(const char *measure, BenchSamples *ours, BenchSamples *baseline,
                        double most);
