<!-- At this level the log names each key and its action. -->
<advancedsettings version="1.0">
  <loglevel>1</loglevel>
</advancedsettings>
