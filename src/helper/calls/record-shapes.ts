/** The descriptions of a library's objects. They come in answers, and with a COPY from another library in requests. */
import type * as api from '../../engine/api/index.js';
import { MODE } from '../../model/git-names.js';
import { cmsMessage, content, count, type Fields, flag, gitPath, list, matching, object } from './shape.js';
import { objectId, oneOf, optional, type Shape, text, time } from './shape.js';

export const generationNumber = matching(/^\d\w*$/);
export const mode: Shape<number> = oneOf(...Object.values(MODE));
export const stamp: Fields<api.Stamp> = { user: text, time, remark: text };

const elementFields: Fields<api.ElementInfo> = {
  name: text,
  path: text,
  remark: text,
  concurrent: flag,
  referenceCopy: flag,
  review: flag,
  binary: flag,
  history: optional(text),
  notes: optional(text),
  position: optional(count),
  groups: list(text),
};

const generationFields: Fields<Omit<api.GenerationInfo, 'path' | 'classes'>> = {
  element: text,
  generation: generationNumber,
  ...stamp,
  parent: optional(generationNumber),
  merged: optional(generationNumber),
  mode,
  blob: objectId,
  size: count,
  removed: flag,
  created: time,
  modified: time,
  review: oneOf('none', 'pending', 'accepted', 'rejected'),
};

export const elementInfo = object<api.ElementInfo>(elementFields);
export const generationInfo = object<api.GenerationInfo>({ ...generationFields, path: text, classes: list(text) });

export const exportedElement = object<api.ExportedElement>({
  ...elementFields,
  generations: list(object<api.ExportedGeneration>({ ...generationFields, path: gitPath, content })),
  reserved: flag,
});

export const collection = { name: text, remark: text, readOnly: flag };

export const classInfo = object<api.ClassInfo>({
  ...collection,
  contents: optional(list(object({ element: text, generation: generationNumber }))),
});

export const groupInfo = object<api.GroupInfo>({
  ...collection,
  contents: optional(list(object<api.GroupMember>({ kind: oneOf('element', 'group'), name: text, level: count }))),
});

export function exportOf<Item>(item: Shape<Item>): Shape<api.Export<Item>> {
  const failures = list(object({ name: text, error: cmsMessage }));
  return object<api.Export<Item>>({ library: text, items: list(item), failures, plural: flag });
}
