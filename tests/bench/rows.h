/* The measurements. Each starts what it needs, and prints its rows of the report. */
#pragma once

void bench_socket_latency(void);
void bench_dbus_latency(void);
void bench_preload_latency(void);
void bench_throughput(void);
void bench_one_shot(void);
void bench_frames(void);
void bench_rules(void);

void bench_fan_out(void);
void bench_rest(void);
void bench_memory(void);
