#!/usr/bin/env node
require('../dist/launch.js')('git-remote-cms');
