/* Constants shared by the benchmark and the programs that it measures. */
#pragma once

/* Each byte on this descriptor simulates one interrupt, with one frame waiting in the chip. */
#define BENCH_TRIGGER_FD 3

/* The baseline relay writes its events to this descriptor. */
#define BENCH_RELAY_FD 4

/* A vendor's broadcast, which the daemon passes on and does not answer. */
#define BENCH_MESSAGE 0x0f, 0xa0, 0x00, 0x00, 0x01, 0x00

/* If the byte on the descriptor is this one, the frame is a key of the TV's remote instead. */
#define BENCH_KEY_TRIGGER 'k'
#define BENCH_KEY 0x04, 0x44, 0x01

#define BENCH_BASELINE_NAME "org.tdad.Baseline"
