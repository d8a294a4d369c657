"""Wakes the TV and prints the remote's keys, with libCEC's own Python binding."""

import sys

import cec

configuration = cec.libcec_configuration()
configuration.strDeviceName = "Binding"
configuration.bActivateSource = 0
configuration.deviceTypes.Add(cec.CEC_DEVICE_TYPE_RECORDING_DEVICE)
configuration.clientVersion = cec.LIBCEC_VERSION_CURRENT
configuration.SetKeyPressCallback(lambda key, duration: print("key", key, flush=True) or 0)
library = cec.ICECAdapter.Create(configuration)
if not library.Open(library.DetectAdapters()[0].strComName):
    sys.exit("cannot open the adapter")
print("sent", library.Transmit(library.CommandFromString("10:04")), flush=True)
sys.stdin.readline()
library.Close()
