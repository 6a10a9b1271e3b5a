#!/usr/bin/env node
require('../dist/git-cms.js');
