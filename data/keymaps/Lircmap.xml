<?xml version="1.0" encoding="UTF-8"?>
<!-- Tells Kodi what the keys on tdad's lircd socket mean. Kodi merges this file with its own map,
     so only the keys that it lacks or misreads are listed. To use it:

       ln -s /usr/share/tdad/keymaps/Lircmap.xml ~/.kodi/userdata/ -->
<lircmap>
  <remote device="devinput">
    <!-- Kodi's own map makes KEY_POWER shut down. An obc button has no action in Kodi's keymaps,
         so all it does is to end the screen saver. -->
    <stop>KEY_POWER</stop>
    <stop>KEY_SLEEP</stop>
    <obc101>KEY_WAKEUP</obc101>

    <up>KEY_LEFT_UP</up>
    <up>KEY_RIGHT_UP</up>
    <down>KEY_LEFT_DOWN</down>
    <down>KEY_RIGHT_DOWN</down>
    <pageplus>KEY_PAGEUP</pageplus>
    <pageminus>KEY_PAGEDOWN</pageminus>

    <rootmenu>KEY_ROOT_MENU</rootmenu>
    <start>KEY_MEDIA_TOP_MENU</start>
    <title>KEY_CONTEXT_MENU</title>
    <title>KEY_SETUP</title>
    <title>KEY_OPTION</title>
    <title>KEY_F5</title>
    <menu>KEY_FAVORITES</menu>
    <hash>KEY_CONFIG</hash>
    <info>KEY_HELP</info>

    <play>KEY_PLAYCD</play>
    <play>KEY_PLAYPAUSE</play>
    <pause>KEY_PAUSECD</pause>
    <stop>KEY_STOPCD</stop>
    <forward>KEY_SLOW</forward>
    <reverse>KEY_SLOWREVERSE</reverse>
    <reverse>KEY_FASTREVERSE</reverse>
    <skipplus>KEY_FORWARD</skipplus>
    <skipminus>KEY_BACK</skipminus>
    <record>KEY_STOP_RECORD</record>
    <record>KEY_PAUSE_RECORD</record>
    <mute>KEY_UNMUTE</mute>

    <language>KEY_SOUND</language>
    <language>KEY_AUDIO_DESC</language>
    <subtitle>KEY_TV2</subtitle>
    <display>KEY_ANGLE</display>
    <display>KEY_3D_MODE</display>
    <teletext>KEY_DATA</teletext>

    <livetv>KEY_LIST</livetv>
    <pageplus>KEY_NEXT_FAVORITE</pageplus>
    <recordedtv>KEY_TIME</recordedtv>
    <myvideo>KEY_VOD</myvideo>
    <myvideo>KEY_WWW</myvideo>
    <myvideo>KEY_VIDEO_NEXT</myvideo>

    <clear>KEY_CLEAR</clear>
    <star>KEY_DOT</star>
    <star>KEY_DIGITS</star>
    <star>KEY_NUMERIC_11</star>
    <hash>KEY_NUMERIC_12</hash>
  </remote>
</lircmap>
