// Wakes the TV and prints the first key of its remote, with the npm package cec-controller.
const CecController = require('cec-controller');

const controller = new CecController();
controller.on('error', (error) => {
  throw error;
});
controller.on('ready', (devices) => devices.dev0.turnOn().then(() => console.log('ready')));
controller.on('keypress', (name) => {
  console.log('key', name);
  process.exit(0);
});
