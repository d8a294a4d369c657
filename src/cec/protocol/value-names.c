/*
 * The names of the values that CEC operands take. Scripts depend on them: names may be added, but
 * never changed.
 */
#include <linux/cec.h>

#include "cec/protocol/operand.h"

const TdadCecValueName tdad_cec_abort_reasons[] = {
    {CEC_OP_ABORT_UNRECOGNIZED_OP, "unrecognized-opcode"},
    {CEC_OP_ABORT_INCORRECT_MODE, "incorrect-mode"},
    {CEC_OP_ABORT_NO_SOURCE, "no-source"},
    {CEC_OP_ABORT_INVALID_OP, "invalid-operand"},
    {CEC_OP_ABORT_REFUSED, "refused"},
    {CEC_OP_ABORT_UNDETERMINED, "undetermined"},
    {0},
};

const TdadCecValueName tdad_cec_all_types[] = {
    {CEC_OP_ALL_DEVTYPE_TV, "tv"},
    {CEC_OP_ALL_DEVTYPE_RECORD, "recording"},
    {CEC_OP_ALL_DEVTYPE_TUNER, "tuner"},
    {CEC_OP_ALL_DEVTYPE_PLAYBACK, "playback"},
    {CEC_OP_ALL_DEVTYPE_AUDIOSYSTEM, "audio"},
    {CEC_OP_ALL_DEVTYPE_SWITCH, "switch"},
    {0},
};

const TdadCecValueName tdad_cec_analogue_types[] = {
    {CEC_OP_ANA_BCAST_TYPE_CABLE, "cable"},
    {CEC_OP_ANA_BCAST_TYPE_SATELLITE, "satellite"},
    {CEC_OP_ANA_BCAST_TYPE_TERRESTRIAL, "terrestrial"},
    {0},
};

const TdadCecValueName tdad_cec_audio_rates[] = {
    {CEC_OP_AUD_RATE_OFF, "off"},
    {CEC_OP_AUD_RATE_WIDE_STD, "wide-standard"},
    {CEC_OP_AUD_RATE_WIDE_FAST, "wide-fast"},
    {CEC_OP_AUD_RATE_WIDE_SLOW, "wide-slow"},
    {CEC_OP_AUD_RATE_NARROW_STD, "narrow-standard"},
    {CEC_OP_AUD_RATE_NARROW_FAST, "narrow-fast"},
    {CEC_OP_AUD_RATE_NARROW_SLOW, "narrow-slow"},
    {0},
};

const TdadCecValueName tdad_cec_broadcast_systems[] = {
    {CEC_OP_BCAST_SYSTEM_PAL_BG, "pal-bg"},
    {CEC_OP_BCAST_SYSTEM_SECAM_LQ, "secam-lq"},
    {CEC_OP_BCAST_SYSTEM_PAL_M, "pal-m"},
    {CEC_OP_BCAST_SYSTEM_NTSC_M, "ntsc-m"},
    {CEC_OP_BCAST_SYSTEM_PAL_I, "pal-i"},
    {CEC_OP_BCAST_SYSTEM_SECAM_DK, "secam-dk"},
    {CEC_OP_BCAST_SYSTEM_SECAM_BG, "secam-bg"},
    {CEC_OP_BCAST_SYSTEM_SECAM_L, "secam-l"},
    {CEC_OP_BCAST_SYSTEM_PAL_DK, "pal-dk"},
    {CEC_OP_BCAST_SYSTEM_OTHER, "other"},
    {0},
};

const TdadCecValueName tdad_cec_cdc_opcodes[] = {
    {CEC_MSG_CDC_HEC_INQUIRE_STATE, "hec-inquire-state"},
    {CEC_MSG_CDC_HEC_REPORT_STATE, "hec-report-state"},
    {CEC_MSG_CDC_HEC_SET_STATE_ADJACENT, "hec-set-state-adjacent"},
    {CEC_MSG_CDC_HEC_SET_STATE, "hec-set-state"},
    {CEC_MSG_CDC_HEC_REQUEST_DEACTIVATION, "hec-request-deactivation"},
    {CEC_MSG_CDC_HEC_NOTIFY_ALIVE, "hec-notify-alive"},
    {CEC_MSG_CDC_HEC_DISCOVER, "hec-discover"},
    {CEC_MSG_CDC_HPD_SET_STATE, "hpd-set-state"},
    {CEC_MSG_CDC_HPD_REPORT_STATE, "hpd-report-state"},
    {0},
};

const TdadCecValueName tdad_cec_compensations[] = {
    {CEC_OP_AUD_OUT_COMPENSATED_NA, "not-applicable"},
    {CEC_OP_AUD_OUT_COMPENSATED_DELAY, "delay"},
    {CEC_OP_AUD_OUT_COMPENSATED_NO_DELAY, "no-delay"},
    {CEC_OP_AUD_OUT_COMPENSATED_PARTIAL_DELAY, "partial-delay"},
    {0},
};

const TdadCecValueName tdad_cec_deck_modes[] = {
    {CEC_OP_DECK_CTL_MODE_SKIP_FWD, "skip-forward"},
    {CEC_OP_DECK_CTL_MODE_SKIP_REV, "skip-reverse"},
    {CEC_OP_DECK_CTL_MODE_STOP, "stop"},
    {CEC_OP_DECK_CTL_MODE_EJECT, "eject"},
    {0},
};

const TdadCecValueName tdad_cec_deck_states[] = {
    {CEC_OP_DECK_INFO_PLAY, "play"},
    {CEC_OP_DECK_INFO_RECORD, "record"},
    {CEC_OP_DECK_INFO_PLAY_REV, "play-reverse"},
    {CEC_OP_DECK_INFO_STILL, "still"},
    {CEC_OP_DECK_INFO_SLOW, "slow"},
    {CEC_OP_DECK_INFO_SLOW_REV, "slow-reverse"},
    {CEC_OP_DECK_INFO_FAST_FWD, "fast-forward"},
    {CEC_OP_DECK_INFO_FAST_REV, "fast-reverse"},
    {CEC_OP_DECK_INFO_NO_MEDIA, "no-media"},
    {CEC_OP_DECK_INFO_STOP, "stop"},
    {CEC_OP_DECK_INFO_SKIP_FWD, "skip-forward"},
    {CEC_OP_DECK_INFO_SKIP_REV, "skip-reverse"},
    {CEC_OP_DECK_INFO_INDEX_SEARCH_FWD, "search-forward"},
    {CEC_OP_DECK_INFO_INDEX_SEARCH_REV, "search-reverse"},
    {CEC_OP_DECK_INFO_OTHER, "other"},
    {0},
};

const TdadCecValueName tdad_cec_device_features[] = {
    {CEC_OP_FEAT_DEV_HAS_RECORD_TV_SCREEN, "record-tv-screen"},
    {CEC_OP_FEAT_DEV_HAS_SET_OSD_STRING, "osd-string"},
    {CEC_OP_FEAT_DEV_HAS_DECK_CONTROL, "deck-control"},
    {CEC_OP_FEAT_DEV_HAS_SET_AUDIO_RATE, "audio-rate"},
    {CEC_OP_FEAT_DEV_SINK_HAS_ARC_TX, "arc-transmitter"},
    {CEC_OP_FEAT_DEV_SOURCE_HAS_ARC_RX, "arc-receiver"},
    {0x01, "volume-level"},
    {0},
};

const TdadCecValueName tdad_cec_device_types[] = {
    {CEC_OP_PRIM_DEVTYPE_TV, "tv"},
    {CEC_OP_PRIM_DEVTYPE_RECORD, "recording"},
    {CEC_OP_PRIM_DEVTYPE_TUNER, "tuner"},
    {CEC_OP_PRIM_DEVTYPE_PLAYBACK, "playback"},
    {CEC_OP_PRIM_DEVTYPE_AUDIOSYSTEM, "audio"},
    {CEC_OP_PRIM_DEVTYPE_SWITCH, "switch"},
    {CEC_OP_PRIM_DEVTYPE_PROCESSOR, "processor"},
    {0},
};

const TdadCecValueName tdad_cec_display_controls[] = {
    {CEC_OP_DISP_CTL_DEFAULT, "default"},
    {CEC_OP_DISP_CTL_UNTIL_CLEARED, "until-cleared"},
    {CEC_OP_DISP_CTL_CLEAR, "clear"},
    {0},
};

const TdadCecValueName tdad_cec_external_sources[] = {
    {CEC_OP_EXT_SRC_PLUG, "plug"},
    {CEC_OP_EXT_SRC_PHYS_ADDR, "physical-address"},
    {0},
};

const TdadCecValueName tdad_cec_media_states[] = {
    {CEC_OP_MEDIA_INFO_UNPROT_MEDIA, "unprotected"},
    {CEC_OP_MEDIA_INFO_PROT_MEDIA, "protected"},
    {CEC_OP_MEDIA_INFO_NO_MEDIA, "none"},
    {0},
};

const TdadCecValueName tdad_cec_menu_requests[] = {
    {CEC_OP_MENU_REQUEST_ACTIVATE, "activate"},
    {CEC_OP_MENU_REQUEST_DEACTIVATE, "deactivate"},
    {CEC_OP_MENU_REQUEST_QUERY, "query"},
    {0},
};

const TdadCecValueName tdad_cec_menu_states[] = {
    {CEC_OP_MENU_STATE_ACTIVATED, "activated"},
    {CEC_OP_MENU_STATE_DEACTIVATED, "deactivated"},
    {0},
};

const TdadCecValueName tdad_cec_off_on[] = {
    {0x00, "off"},
    {0x01, "on"},
    {0},
};

const TdadCecValueName tdad_cec_play_modes[] = {
    {CEC_OP_PLAY_MODE_PLAY_FWD, "forward"},
    {CEC_OP_PLAY_MODE_PLAY_REV, "reverse"},
    {CEC_OP_PLAY_MODE_PLAY_STILL, "still"},
    {CEC_OP_PLAY_MODE_PLAY_FAST_FWD_MIN, "fast-forward-min"},
    {CEC_OP_PLAY_MODE_PLAY_FAST_FWD_MED, "fast-forward-medium"},
    {CEC_OP_PLAY_MODE_PLAY_FAST_FWD_MAX, "fast-forward-max"},
    {CEC_OP_PLAY_MODE_PLAY_FAST_REV_MIN, "fast-reverse-min"},
    {CEC_OP_PLAY_MODE_PLAY_FAST_REV_MED, "fast-reverse-medium"},
    {CEC_OP_PLAY_MODE_PLAY_FAST_REV_MAX, "fast-reverse-max"},
    {CEC_OP_PLAY_MODE_PLAY_SLOW_FWD_MIN, "slow-forward-min"},
    {CEC_OP_PLAY_MODE_PLAY_SLOW_FWD_MED, "slow-forward-medium"},
    {CEC_OP_PLAY_MODE_PLAY_SLOW_FWD_MAX, "slow-forward-max"},
    {CEC_OP_PLAY_MODE_PLAY_SLOW_REV_MIN, "slow-reverse-min"},
    {CEC_OP_PLAY_MODE_PLAY_SLOW_REV_MED, "slow-reverse-medium"},
    {CEC_OP_PLAY_MODE_PLAY_SLOW_REV_MAX, "slow-reverse-max"},
    {0},
};

const TdadCecValueName tdad_cec_power_states[] = {
    {CEC_OP_POWER_STATUS_ON, "on"},
    {CEC_OP_POWER_STATUS_STANDBY, "standby"},
    {CEC_OP_POWER_STATUS_TO_ON, "to-on"},
    {CEC_OP_POWER_STATUS_TO_STANDBY, "to-standby"},
    {0},
};

const TdadCecValueName tdad_cec_record_sources[] = {
    {CEC_OP_RECORD_SRC_OWN, "own"},
    {CEC_OP_RECORD_SRC_DIGITAL, "digital"},
    {CEC_OP_RECORD_SRC_ANALOG, "analogue"},
    {CEC_OP_RECORD_SRC_EXT_PLUG, "plug"},
    {CEC_OP_RECORD_SRC_EXT_PHYS_ADDR, "physical-address"},
    {0},
};

const TdadCecValueName tdad_cec_record_states[] = {
    {CEC_OP_RECORD_STATUS_CUR_SRC, "recording-current-source"},
    {CEC_OP_RECORD_STATUS_DIG_SERVICE, "recording-digital"},
    {CEC_OP_RECORD_STATUS_ANA_SERVICE, "recording-analogue"},
    {CEC_OP_RECORD_STATUS_EXT_INPUT, "recording-external"},
    {CEC_OP_RECORD_STATUS_NO_DIG_SERVICE, "no-digital-service"},
    {CEC_OP_RECORD_STATUS_NO_ANA_SERVICE, "no-analogue-service"},
    {CEC_OP_RECORD_STATUS_NO_SERVICE, "no-service"},
    {CEC_OP_RECORD_STATUS_INVALID_EXT_PLUG, "invalid-plug"},
    {CEC_OP_RECORD_STATUS_INVALID_EXT_PHYS_ADDR, "invalid-physical-address"},
    {CEC_OP_RECORD_STATUS_UNSUP_CA, "unsupported-ca"},
    {CEC_OP_RECORD_STATUS_NO_CA_ENTITLEMENTS, "no-ca-entitlements"},
    {CEC_OP_RECORD_STATUS_CANT_COPY_SRC, "copying-forbidden"},
    {CEC_OP_RECORD_STATUS_NO_MORE_COPIES, "no-more-copies"},
    {CEC_OP_RECORD_STATUS_NO_MEDIA, "no-media"},
    {CEC_OP_RECORD_STATUS_PLAYING, "playing"},
    {CEC_OP_RECORD_STATUS_ALREADY_RECORDING, "already-recording"},
    {CEC_OP_RECORD_STATUS_MEDIA_PROT, "media-protected"},
    {CEC_OP_RECORD_STATUS_NO_SIGNAL, "no-signal"},
    {CEC_OP_RECORD_STATUS_MEDIA_PROBLEM, "media-problem"},
    {CEC_OP_RECORD_STATUS_NO_SPACE, "no-space"},
    {CEC_OP_RECORD_STATUS_PARENTAL_LOCK, "parental-lock"},
    {CEC_OP_RECORD_STATUS_TERMINATED_OK, "terminated"},
    {CEC_OP_RECORD_STATUS_ALREADY_TERM, "already-terminated"},
    {CEC_OP_RECORD_STATUS_OTHER, "other"},
    {0},
};

const TdadCecValueName tdad_cec_status_requests[] = {
    {CEC_OP_STATUS_REQ_ON, "on"},
    {CEC_OP_STATUS_REQ_OFF, "off"},
    {CEC_OP_STATUS_REQ_ONCE, "once"},
    {0},
};

const TdadCecValueName tdad_cec_timer_cleared_states[] = {
    {CEC_OP_TIMER_CLR_STAT_RECORDING, "recording"},
    {CEC_OP_TIMER_CLR_STAT_NO_MATCHING, "no-match"},
    {CEC_OP_TIMER_CLR_STAT_NO_INFO, "no-information"},
    {CEC_OP_TIMER_CLR_STAT_CLEARED, "cleared"},
    {0},
};

const TdadCecValueName tdad_cec_tuner_displays[] = {
    {CEC_OP_TUNER_DISPLAY_INFO_DIGITAL, "digital"},
    {CEC_OP_TUNER_DISPLAY_INFO_NONE, "none"},
    {CEC_OP_TUNER_DISPLAY_INFO_ANALOGUE, "analogue"},
    {0},
};

const TdadCecValueName tdad_cec_versions[] = {
    {0x00, "1.1"},
    {0x01, "1.2"},
    {0x02, "1.2a"},
    {0x03, "1.3"},
    {CEC_OP_CEC_VERSION_1_3A, "1.3a"},
    {CEC_OP_CEC_VERSION_1_4, "1.4"},
    {CEC_OP_CEC_VERSION_2_0, "2.0"},
    {0},
};

const TdadCecValueName tdad_cec_weekdays[] = {
    {CEC_OP_REC_SEQ_SUNDAY, "sunday"},     {CEC_OP_REC_SEQ_MONDAY, "monday"},
    {CEC_OP_REC_SEQ_TUESDAY, "tuesday"},   {CEC_OP_REC_SEQ_WEDNESDAY, "wednesday"},
    {CEC_OP_REC_SEQ_THURSDAY, "thursday"}, {CEC_OP_REC_SEQ_FRIDAY, "friday"},
    {CEC_OP_REC_SEQ_SATURDAY, "saturday"}, {0},
};

const TdadCecValueName tdad_cec_keys[] = {
    {CEC_OP_UI_CMD_SELECT, "select"},
    {CEC_OP_UI_CMD_UP, "up"},
    {CEC_OP_UI_CMD_DOWN, "down"},
    {CEC_OP_UI_CMD_LEFT, "left"},
    {CEC_OP_UI_CMD_RIGHT, "right"},
    {CEC_OP_UI_CMD_RIGHT_UP, "right-up"},
    {CEC_OP_UI_CMD_RIGHT_DOWN, "right-down"},
    {CEC_OP_UI_CMD_LEFT_UP, "left-up"},
    {CEC_OP_UI_CMD_LEFT_DOWN, "left-down"},
    {CEC_OP_UI_CMD_DEVICE_ROOT_MENU, "root-menu"},
    {CEC_OP_UI_CMD_DEVICE_SETUP_MENU, "setup-menu"},
    {CEC_OP_UI_CMD_CONTENTS_MENU, "contents-menu"},
    {CEC_OP_UI_CMD_FAVORITE_MENU, "favorite-menu"},
    {CEC_OP_UI_CMD_BACK, "back"},
    {CEC_OP_UI_CMD_MEDIA_TOP_MENU, "top-menu"},
    {CEC_OP_UI_CMD_MEDIA_CONTEXT_SENSITIVE_MENU, "context-menu"},
    {CEC_OP_UI_CMD_NUMBER_ENTRY_MODE, "number-entry-mode"},
    {CEC_OP_UI_CMD_NUMBER_11, "number-11"},
    {CEC_OP_UI_CMD_NUMBER_12, "number-12"},
    {CEC_OP_UI_CMD_NUMBER_0_OR_NUMBER_10, "number-0"},
    {CEC_OP_UI_CMD_NUMBER_1, "number-1"},
    {CEC_OP_UI_CMD_NUMBER_2, "number-2"},
    {CEC_OP_UI_CMD_NUMBER_3, "number-3"},
    {CEC_OP_UI_CMD_NUMBER_4, "number-4"},
    {CEC_OP_UI_CMD_NUMBER_5, "number-5"},
    {CEC_OP_UI_CMD_NUMBER_6, "number-6"},
    {CEC_OP_UI_CMD_NUMBER_7, "number-7"},
    {CEC_OP_UI_CMD_NUMBER_8, "number-8"},
    {CEC_OP_UI_CMD_NUMBER_9, "number-9"},
    {CEC_OP_UI_CMD_DOT, "dot"},
    {CEC_OP_UI_CMD_ENTER, "enter"},
    {CEC_OP_UI_CMD_CLEAR, "clear"},
    {CEC_OP_UI_CMD_NEXT_FAVORITE, "next-favorite"},
    {CEC_OP_UI_CMD_CHANNEL_UP, "channel-up"},
    {CEC_OP_UI_CMD_CHANNEL_DOWN, "channel-down"},
    {CEC_OP_UI_CMD_PREVIOUS_CHANNEL, "previous-channel"},
    {CEC_OP_UI_CMD_SOUND_SELECT, "sound-select"},
    {CEC_OP_UI_CMD_INPUT_SELECT, "input-select"},
    {CEC_OP_UI_CMD_DISPLAY_INFORMATION, "info"},
    {CEC_OP_UI_CMD_HELP, "help"},
    {CEC_OP_UI_CMD_PAGE_UP, "page-up"},
    {CEC_OP_UI_CMD_PAGE_DOWN, "page-down"},
    {CEC_OP_UI_CMD_POWER, "power"},
    {CEC_OP_UI_CMD_VOLUME_UP, "volume-up"},
    {CEC_OP_UI_CMD_VOLUME_DOWN, "volume-down"},
    {CEC_OP_UI_CMD_MUTE, "mute"},
    {CEC_OP_UI_CMD_PLAY, "play"},
    {CEC_OP_UI_CMD_STOP, "stop"},
    {CEC_OP_UI_CMD_PAUSE, "pause"},
    {CEC_OP_UI_CMD_RECORD, "record"},
    {CEC_OP_UI_CMD_REWIND, "rewind"},
    {CEC_OP_UI_CMD_FAST_FORWARD, "fast-forward"},
    {CEC_OP_UI_CMD_EJECT, "eject"},
    {CEC_OP_UI_CMD_SKIP_FORWARD, "skip-forward"},
    {CEC_OP_UI_CMD_SKIP_BACKWARD, "skip-backward"},
    {CEC_OP_UI_CMD_STOP_RECORD, "stop-record"},
    {CEC_OP_UI_CMD_PAUSE_RECORD, "pause-record"},
    {CEC_OP_UI_CMD_ANGLE, "angle"},
    {CEC_OP_UI_CMD_SUB_PICTURE, "sub-picture"},
    {CEC_OP_UI_CMD_VIDEO_ON_DEMAND, "video-on-demand"},
    {CEC_OP_UI_CMD_ELECTRONIC_PROGRAM_GUIDE, "guide"},
    {CEC_OP_UI_CMD_TIMER_PROGRAMMING, "timer-programming"},
    {CEC_OP_UI_CMD_INITIAL_CONFIGURATION, "initial-configuration"},
    {CEC_OP_UI_CMD_SELECT_BROADCAST_TYPE, "select-broadcast-type"},
    {CEC_OP_UI_CMD_SELECT_SOUND_PRESENTATION, "select-sound-presentation"},
    {CEC_OP_UI_CMD_AUDIO_DESCRIPTION, "audio-description"},
    {CEC_OP_UI_CMD_INTERNET, "internet"},
    {CEC_OP_UI_CMD_3D_MODE, "3d-mode"},
    {CEC_OP_UI_CMD_PLAY_FUNCTION, "play-function"},
    {CEC_OP_UI_CMD_PAUSE_PLAY_FUNCTION, "pause-play-function"},
    {CEC_OP_UI_CMD_RECORD_FUNCTION, "record-function"},
    {CEC_OP_UI_CMD_PAUSE_RECORD_FUNCTION, "pause-record-function"},
    {CEC_OP_UI_CMD_STOP_FUNCTION, "stop-function"},
    {CEC_OP_UI_CMD_MUTE_FUNCTION, "mute-function"},
    {CEC_OP_UI_CMD_RESTORE_VOLUME_FUNCTION, "restore-volume-function"},
    {CEC_OP_UI_CMD_TUNE_FUNCTION, "tune-function"},
    {CEC_OP_UI_CMD_SELECT_MEDIA_FUNCTION, "select-media-function"},
    {CEC_OP_UI_CMD_SELECT_AV_INPUT_FUNCTION, "select-av-input-function"},
    {CEC_OP_UI_CMD_SELECT_AUDIO_INPUT_FUNCTION, "select-audio-input-function"},
    {CEC_OP_UI_CMD_POWER_TOGGLE_FUNCTION, "power-toggle-function"},
    {CEC_OP_UI_CMD_POWER_OFF_FUNCTION, "power-off-function"},
    {CEC_OP_UI_CMD_POWER_ON_FUNCTION, "power-on-function"},
    {CEC_OP_UI_CMD_F1_BLUE, "blue"},
    {CEC_OP_UI_CMD_F2_RED, "red"},
    {CEC_OP_UI_CMD_F3_GREEN, "green"},
    {CEC_OP_UI_CMD_F4_YELLOW, "yellow"},
    {CEC_OP_UI_CMD_F5, "f5"},
    {CEC_OP_UI_CMD_DATA, "data"},
    {0},
};
