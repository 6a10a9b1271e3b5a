#!/usr/bin/env node
require('../dist/git-remote-cms.js');
