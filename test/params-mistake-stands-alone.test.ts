import { expect, test } from 'vitest';
import { loadScenario } from '../scenario/load-scenario.ts';

const STORED_VIDEO = 'sessions.video.video={ baseRate: 50kbps }';

function mistakesWith(set) {
  try {
    loadScenario('whalm-six-lans', { set });
    return [];
  } catch (error) {
    return error.problems.map(({ message }) => message.split(':')[0]);
  }
}

test.for([
  ['the same', 0],
  ['another', 1],
])('a misspelt parameter in %s session does not put the blame on sound video settings', ([, session]) => {
  expect(mistakesWith([STORED_VIDEO])).toEqual([]);
  expect(mistakesWith([STORED_VIDEO, `sessions.${session}.params.size=1`])).toEqual([
    `sessions.${session}.params.size`,
  ]);
});

test("a mistake in one session's video is reported beside a misspelt parameter in another", () => {
  expect(mistakesWith(['sessions.video.video={ mode: temporal }', 'sessions.ftp.params.size=1'])).toEqual([
    'sessions.1.params.size',
    'sessions.0.video.mode',
  ]);
});
