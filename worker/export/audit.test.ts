import { expect, test } from 'vitest';
import { auditText } from './audit.ts';

const classNames = ['=cmd()', 'big, "red"'];
const audit = {
  labels: {
    issues: [
      { row: 4, score: 0.9, suggested: 0, probability: 0.8 },
      { row: 2, score: 0.6, suggested: 1, probability: 0.5 },
    ],
  },
  duplicates: [
    { rows: [0, 7], scores: [0.95, 0.95], exact: false, conflict: true },
    { rows: [1, 5], scores: [1, 1], exact: true, conflict: false },
  ],
  outliers: [{ row: 3, score: 0.7 }],
  leaks: [{ row: 6, other: 9, split: 'test', exact: true, score: 1 }],
};

test('CSV has a line a finding, worst first, and keeps class names as text', () => {
  expect(auditText(audit, classNames, 'csv').split('\n')).toEqual([
    'index,issue,score,suggestion',
    "4,label,0.9,'=cmd()",
    '2,label,0.6,"big, ""red"""',
    '1,duplicate,1,',
    '5,duplicate,1,1',
    '0,duplicate,0.95,',
    '7,duplicate,0.95,0',
    '3,outlier,0.7,',
    '6,leak,1,9',
    '',
  ]);
});

test('JSON keeps names unchanged, and adds the details', () => {
  const records = JSON.parse(auditText(audit, classNames, 'json'));
  expect(records[0]).toEqual({
    index: 4,
    issue: 'label',
    score: 0.9,
    suggestion: '=cmd()',
    probability: 0.8,
  });
  expect(records.at(-1)).toMatchObject({ suggestion: 9, split: 'test', exact: true });
});

test('HTML gives each class its recall, and states no noise rate without evidence', () => {
  const classes = [{ label: 1, rows: 1200, recall: 0.4, noiseRate: null, cause: 'hard' }];
  const predictability = { balancedAccuracy: 0.57, chance: 0.1, classes };
  const labels = {
    noiseRate: null,
    issues: [],
    confusions: [],
    warnings: ['Too weak.'],
    predictability,
  };
  const page = auditText({ labels }, classNames, 'html', '<pets>');
  expect(page).toContain('<h1>Labels of &#60;pets&#62;</h1>');
  expect(page).toContain('big, &#34;red&#34;</td><td>1,200</td><td>40.0%</td><td>unknown</td>');
  expect(page).toContain('Too weak.');
  expect(page).not.toContain('estimated');
});

test('a number or a set is suggested in its own type, with the reason', () => {
  const common = { row: 4, score: 0.9, suggested: 0, probability: 0.9 };
  const textOf = (issue, format, task) => {
    const labels = { issues: [{ ...common, ...issue }] };
    return auditText(
      { labels, duplicates: [], outliers: [], leaks: [] },
      ['a', '=b'],
      format,
      '',
      task,
    );
  };
  const number = { label: '-2.5', reason: 'expected -3 to -2', plausible: [-3, -2] };
  expect(textOf(number, 'csv', 'regression')).toBe(
    'index,issue,score,suggestion,reason\n4,label,0.9,-2.5,expected -3 to -2\n',
  );
  expect(JSON.parse(textOf(number, 'json', 'regression'))).toMatchObject([
    { suggestion: -2.5, plausible: [-3, -2] },
  ]);
  const set = {
    label: '["=b","a"]',
    reason: 'lacks =b',
    tags: [{ label: 1, fault: 'missing', score: 0.9 }],
  };
  expect(textOf(set, 'csv', 'multi-label')).toContain('4,label,0.9,"[""=b"",""a""]",lacks =b');
  expect(JSON.parse(textOf(set, 'json', 'multi-label'))).toMatchObject([
    { suggestion: ['=b', 'a'], missing: ['=b'], spurious: [] },
  ]);
});
