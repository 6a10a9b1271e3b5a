/** The library API. docs/api.md introduces it. */
export { migrate, type MigrationOptions, type MigrationReport } from './bridge/migrate/migrate.js';
export type * from './engine/api/index.js';
export { parseArchives, retrieveGeneration } from './engine/archive.js';
export { compareFiles, type FileComparison } from './engine/compare-files.js';
export { Library, type LibraryOptions } from './engine/library.js';
export { bufferOf, chunksOf, sizeOf, type Content, type LargeContent } from './model/content.js';
export { bytesOf, MODE, textOf, type GitPath } from './model/git-names.js';
export { CmsError, formatMessage, type CmsMessage, type Severity } from './model/message.js';
export { contentOfFile } from './store/file-content.js';
export { convertLibrary, type ConversionResult } from './vms/convert.js';
export type { Finding } from './vms/findings.js';
export type { ConversionOptions, Progress, Source } from './vms/options.js';
export { listUsers } from './vms/users.js';
