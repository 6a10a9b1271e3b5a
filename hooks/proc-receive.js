require('../dist/launch.js')('proc-receive');
