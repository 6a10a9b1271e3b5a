#!/usr/bin/env node
require('../dist/cms.js');
