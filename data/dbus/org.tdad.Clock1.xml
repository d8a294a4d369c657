<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
  "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<node>
  <!-- The TDA9951's clock, with named alarms and two timers. Times are Unix seconds on the chip's
       clock, in the years 2000 to 2099. Alarms and timers are stored before a call returns, belong
       to no client, and survive a restart. -->
  <interface name="org.tdad.Clock1">
    <!-- Where the chip's time came from: `unset`; `guessed`, from a system clock that may have been
         wrong, in order to leave Standby; `chip`, where it was found running; `client`, through
         SetTime; or `system`, from a system clock that the daemon follows. -->
    <property name="TimeSource" type="s" access="read"/>

    <!-- When the next `wake` alarm or timer is due; 0 if there is none. -->
    <property name="NextWake" type="x" access="read"/>

    <!-- The last 32 alarms that this run of the daemon has reported, oldest first, for clients that
         start after it. Each has `name` (s), `time` (x), `action` (s) and `late` (b). -->
    <property name="RecentAlarms" type="aa{sv}" access="read">
      <annotation name="org.tdad.Fields" value="name:s time:x action:s late:b"/>
    </property>

    <!-- What is wrong with the stored alarms and timers, and what to do about it; else empty. -->
    <property name="StorageProblem" type="s" access="read"/>

    <!-- Reads the chip's clock. Fails with ClockNotSet until that has been set. -->
    <method name="GetTime">
      <arg name="time" type="x" direction="out"/>
    </method>

    <!-- Sets the chip's clock. Alarms that it skips are reported as late. Timers keep the time that
         they have left. -->
    <method name="SetTime">
      <arg name="time" type="x" direction="in"/>
    </method>

    <!-- Sets an alarm, in place of any of that name. One whose time has come is reported at once,
         as late. There can be 10000. Fails with ClockNotSet while the clock is unset. -->
    <method name="SetAlarm">
      <!-- 1 to 255 bytes, without control characters. -->
      <arg name="name" type="s" direction="in"/>
      <arg name="time" type="x" direction="in"/>
      <!-- `wake` ends Standby, and is only reported while the box is awake. `standby` acts like
           Standby1.Enter, unless the alarm is late. -->
      <arg name="action" type="s" direction="in"/>
    </method>

    <!-- Removes an alarm. Fails with NotFound if there is none of that name. -->
    <method name="CancelAlarm">
      <arg name="name" type="s" direction="in"/>
    </method>

    <!-- The alarms that have yet to fire, by time and then by name. -->
    <method name="ListAlarms">
      <!-- Each has `name` (s), `time` (x) and `action` (s). -->
      <arg name="alarms" type="aa{sv}" direction="out">
        <annotation name="org.tdad.Fields" value="name:s time:x action:s"/>
      </arg>
    </method>

    <!-- Starts a timer afresh. Fails with ClockNotSet while the clock is unset. -->
    <method name="StartTimer">
      <!-- 1 or 2. -->
      <arg name="timer" type="y" direction="in"/>
      <!-- 1 to 2764799, a second short of 32 days. The first second ends at the chip's next
           tick. -->
      <arg name="seconds" type="u" direction="in"/>
      <arg name="periodic" type="b" direction="in"/>
      <!-- `wake` or `standby`, as for an alarm. -->
      <arg name="action" type="s" direction="in"/>
    </method>

    <!-- Stops a timer, if it runs. -->
    <method name="StopTimer">
      <!-- 1 or 2. -->
      <arg name="timer" type="y" direction="in"/>
    </method>

    <!-- The timers that run. -->
    <method name="ListTimers">
      <!-- Each has `timer` (y), `seconds` (u), `periodic` (b), `action` (s), and `time` (x), when
           it fires next. -->
      <arg name="timers" type="aa{sv}" direction="out">
        <annotation name="org.tdad.Fields" value="timer:y seconds:u periodic:b time:x action:s"/>
      </arg>
    </method>

    <!-- An alarm has come due, and has been removed. -->
    <signal name="AlarmFired">
      <arg name="name" type="s"/>
      <!-- The time that it was set for. -->
      <arg name="time" type="x"/>
      <!-- It came due in Standby, while the daemon or the chip was away, through a change of the
           clock, or before it was set. -->
      <arg name="late" type="b"/>
    </signal>

    <!-- A timer has run out. Periods that passed unseen are reported as one. -->
    <signal name="TimerFired">
      <arg name="timer" type="y"/>
    </signal>

    <!-- The daemon has set the chip's clock. -->
    <signal name="TimeChanged">
      <arg name="time" type="x"/>
    </signal>
  </interface>
</node>
