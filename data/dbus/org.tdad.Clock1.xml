<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
  "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<node>
  <!-- The real-time clock (RTC) of a TDA9951, with named alarms and two countdown timers. Every
       time is in seconds since the Unix epoch, is measured by the RTC, and must lie in the years
       2000 to 2099. Alarms and timers are shared by all clients. They are written to disk before a
       call returns, and survive a restart of the daemon. -->
  <interface name="org.tdad.Clock1">
    <!-- Where the RTC's time came from. `unset`: the RTC has not been set. `guessed`: the daemon
         needed a running RTC to leave Standby, and set it from a system clock that may have been
         wrong. `chip`: the RTC was already running when the daemon found it. `client`: a client
         called SetTime. `system`: the daemon keeps the RTC in step with the system clock. -->
    <property name="TimeSource" type="s" access="read">
      <annotation name="org.tdad.Values" value="unset guessed chip client system"/>
    </property>

    <!-- The time at which the next alarm or timer with the action `wake` is due, or 0 if there is
         none. -->
    <property name="NextWake" type="x" access="read"/>

    <!-- The last 32 alarms that have fired since the daemon started, oldest first. A client that
         starts after the daemon can read here which AlarmFired signals it missed. The fields have
         the same meaning as the arguments of SetAlarm and AlarmFired. -->
    <property name="RecentAlarms" type="aa{sv}" access="read">
      <annotation name="org.tdad.Fields" value="name:s time:x action:s late:b"/>
    </property>

    <!-- A message that says why the file of alarms and timers could not be read or written, and
         what to do. It is empty if there is no problem. -->
    <property name="StorageProblem" type="s" access="read"/>

    <!-- Reads the RTC. Fails with `ClockNotSet` if the RTC has not been set. -->
    <method name="GetTime">
      <!-- The RTC's time, in Unix seconds. -->
      <arg name="time" type="x" direction="out"/>
    </method>

    <!-- Sets the RTC. Alarms whose time is skipped by the change fire at once, marked as late.
         Running timers keep their remaining time. -->
    <method name="SetTime">
      <!-- The new time, in Unix seconds. -->
      <arg name="time" type="x" direction="in"/>
    </method>

    <!-- Sets an alarm that fires once, replacing any alarm of the same name. If its time is now or
         in the past, it fires at once, marked as late. There can be up to 10000 alarms. Fails with
         `ClockNotSet` if the RTC has not been set. -->
    <method name="SetAlarm">
      <!-- A name of the caller's choice: 1 to 255 bytes, without control characters. -->
      <arg name="name" type="s" direction="in"/>
      <!-- When the alarm fires, in Unix seconds. -->
      <arg name="time" type="x" direction="in"/>
      <!-- What the alarm does besides emitting AlarmFired. `wake` makes the chip leave Standby, and
           does nothing more if it is not in Standby. `standby` acts like Standby1.Enter, unless the
           alarm is late. -->
      <arg name="action" type="s" direction="in">
        <annotation name="org.tdad.Default" value="wake"/>
      </arg>
    </method>

    <!-- Sets an alarm that fires every week on the given days, replacing any alarm of the same
         name. It fires once on each of those days, even when the clocks change: if daylight saving
         skips the alarm's time, the alarm fires at the end of the gap, and if it repeats that
         time, the alarm fires the first time.
         Occurrences that were missed are reported as one, marked as late. The alarm counts towards
         the limit of SetAlarm. Fails with `ClockNotSet` if the RTC has not been set. -->
    <method name="SetRepeatingAlarm">
      <!-- A name, as in SetAlarm. -->
      <arg name="name" type="s" direction="in"/>
      <!-- A list of days and ranges such as `mon-fri` or `mon,wed,sat`, or one of `daily`,
           `weekdays` and `weekends`. -->
      <arg name="days" type="s" direction="in"/>
      <!-- The local time, such as `07:30` or `19:30:15`. -->
      <arg name="timeOfDay" type="s" direction="in"/>
      <!-- An IANA time zone, such as `Europe/Berlin`. If it is empty, the alarm follows the
           system's zone, also when that changes. -->
      <arg name="zone" type="s" direction="in">
        <annotation name="org.tdad.Default" value=""/>
      </arg>
      <!-- `wake` or `standby`, with the same meaning as in SetAlarm. -->
      <arg name="action" type="s" direction="in">
        <annotation name="org.tdad.Default" value="wake"/>
      </arg>
    </method>

    <!-- Removes an alarm. Fails with `NotFound` if there is no alarm of that name. -->
    <method name="CancelAlarm">
      <arg name="name" type="s" direction="in"/>
    </method>

    <!-- Lists the alarms that are set, sorted by time and then by name. -->
    <method name="ListAlarms">
      <!-- One record for each alarm, with the values that were given to SetAlarm. A repeating
           alarm also has the `days`, `timeOfDay` and `zone` of SetRepeatingAlarm, and its `time` is
           its next occurrence. -->
      <arg name="alarms" type="aa{sv}" direction="out">
        <annotation name="org.tdad.Fields" value="name:s time:x action:s days:s timeOfDay:s zone:s"/>
      </arg>
    </method>

    <!-- Starts a timer, or restarts it if it is running. Fails with `ClockNotSet` if the RTC has
         not been set. -->
    <method name="StartTimer">
      <!-- The timer's number: 1 or 2. -->
      <arg name="timer" type="y" direction="in"/>
      <!-- The duration in seconds, from 1 to 2764799 (one second less than 32 days). The first
           second ends at the RTC's next tick, so it may be short. -->
      <arg name="seconds" type="u" direction="in"/>
      <!-- Whether the timer starts again each time that it expires. -->
      <arg name="periodic" type="b" direction="in">
        <annotation name="org.tdad.Default" value="false"/>
      </arg>
      <!-- `wake` or `standby`, with the same meaning as in SetAlarm. -->
      <arg name="action" type="s" direction="in">
        <annotation name="org.tdad.Default" value="wake"/>
      </arg>
    </method>

    <!-- Stops a timer. Does nothing if the timer is not running. -->
    <method name="StopTimer">
      <!-- The timer's number: 1 or 2. -->
      <arg name="timer" type="y" direction="in"/>
    </method>

    <!-- Lists the running timers. -->
    <method name="ListTimers">
      <!-- One record for each timer, with the values that were given to StartTimer. `time` is when
           it next expires, in Unix seconds. -->
      <arg name="timers" type="aa{sv}" direction="out">
        <annotation name="org.tdad.Fields" value="timer:y seconds:u periodic:b time:x action:s"/>
      </arg>
    </method>

    <!-- Emitted when an alarm is due. The alarm is then removed, unless it repeats. -->
    <signal name="AlarmFired">
      <!-- The name that was given to SetAlarm. -->
      <arg name="name" type="s"/>
      <!-- The time that the alarm was set for, in Unix seconds. If a repeating alarm has missed
           several occurrences, this is the last of them. -->
      <arg name="time" type="x"/>
      <!-- True if the alarm could not be reported on time. That happens if it was due while the
           chip was in Standby (even if this alarm ended Standby), while the daemon was stopped or
           while the chip was unreachable. It also happens if a change of the RTC skipped its time,
           or if its time had already come when it was set. -->
      <arg name="late" type="b"/>
    </signal>

    <!-- Emitted when a timer expires. If a periodic timer expires several times during Standby or
         while the daemon is stopped, the signal is emitted only once. -->
    <signal name="TimerFired">
      <!-- The timer's number: 1 or 2. -->
      <arg name="timer" type="y">
        <annotation name="org.tdad.Values" value="1 2"/>
      </arg>
    </signal>

    <!-- Emitted when the daemon has set the RTC, for SetTime or for any other reason. -->
    <signal name="TimeChanged">
      <!-- The new time, in Unix seconds. -->
      <arg name="time" type="x"/>
    </signal>
  </interface>
</node>
