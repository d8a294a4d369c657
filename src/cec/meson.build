# Includes the folders of the CEC layers.
subdir('actions')
subdir('adapter')
subdir('device')
subdir('line')
subdir('protocol')
