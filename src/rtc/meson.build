# Lists the sources of the TDA9951's RTC, alarms and timers.
sources += files(
  'alarm-dispatch.c',
  'arming.c',
  'calendar.c',
  'change.c',
  'repeat.c',
  'rtc.c',
  'schedule-format.c',
  'schedule-store.c',
  'schedule.c',
  'system-clock.c',
  'time-sync.c',
)
