"""Prints "TIME NAME" for each firing of weekly alarms in one year, as the reference for a test.

It shares no method with the daemon: it watches the zone's wall clock quarter-hour by quarter-hour,
and fires an alarm when the clock first shows its time or a later one.

Usage: occurrences.py ZONE START NAME/WEEKDAYS/HH:MM...   WEEKDAYS are digits, and Monday is 0.
"""

import sys
from datetime import datetime, time
from zoneinfo import ZoneInfo

STEP = 15 * 60
zone, start = ZoneInfo(sys.argv[1]), int(sys.argv[2])
alarms = [argument.split("/") for argument in sorted(sys.argv[3:])]


def wall_clock(moment):
    return datetime.fromtimestamp(moment, zone).replace(tzinfo=None)


latest = wall_clock(start)
for moment in range(start + STEP, start + 366 * 86400, STEP):
    shown = wall_clock(moment)
    for name, weekdays, time_of_day in alarms:
        for day in {latest.date(), shown.date()}:
            wanted = datetime.combine(day, time.fromisoformat(time_of_day))
            if str(day.weekday()) in weekdays and latest < wanted <= shown:
                print(moment, name)
    latest = max(latest, shown)
