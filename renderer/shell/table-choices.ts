import type { ColumnRole } from '../../src/annotations/types.js';

export const ROLE_TITLES: Readonly<Record<ColumnRole, string>> = {
  file: 'Recording',
  start: 'Start',
  end: 'End',
  duration: 'Duration',
  low: 'Low frequency',
  high: 'High frequency',
  label: 'Label',
};

export const ROLES = Object.keys(ROLE_TITLES) as ColumnRole[];

export const DATE_ORDERS = { dmy: 'Day first', mdy: 'Month first', ymd: 'Year first' };

export const ENCODINGS = {
  'utf-8': 'Unicode (UTF-8)',
  'windows-1252': 'Western European',
  macintosh: 'Western European (old Mac)',
  'windows-1250': 'Central European',
  'windows-1257': 'Baltic',
  'windows-1251': 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  shift_jis: 'Japanese',
  gb18030: 'Chinese, simplified',
  big5: 'Chinese, traditional',
  'euc-kr': 'Korean',
};
