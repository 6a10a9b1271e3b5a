export type * from './administration.js';
export type * from './collections.js';
export type * from './command.js';
export type * from './elements.js';
export type * from './files.js';
export type * from './library-api.js';
export type * from './reports.js';
export type * from './show.js';
