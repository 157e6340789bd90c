import type { VNode } from 'preact';
import type { Content, Section as SectionData } from '../../study/study.ts';
import { useAddress } from '../address.ts';
import { Section } from '../section.tsx';
import { StudyChart } from './study-chart.tsx';
import { StudyTable } from './study-table.tsx';
import { StudyText } from './study-text.tsx';

function Body({ id, content: { table, footnotes = [], figures = [] } }: { id: string; content: Content }): VNode {
  return (
    <>
      {table && <StudyTable list={id} table={table} />}
      {footnotes.map((text) => (
        <p class="footnote">
          <StudyText text={text} />
        </p>
      ))}
      {figures.length > 0 && (
        <div class="chart-grid fills figures">
          {figures.map((figure, index) => (
            <StudyChart key={`${index} ${figure.title}`} figure={figure} />
          ))}
        </div>
      )}
    </>
  );
}

export function StudySection({ section }: { section: SectionData }): VNode {
  const { id, title, isFolded, menu } = section;
  const [chosen, choose] = useAddress(id, 'step');
  const [opened, setOpened] = useAddress(`open.${id}`);
  const isOpen = !isFolded || opened !== undefined;
  const option = menu?.options.find(({ name }) => name === chosen) ?? menu?.options[0];
  const notes = [...(section.notes ?? []), ...(option?.notes ?? [])];
  const hint = isOpen && notes.length > 0 && notes.map((text) => [<StudyText text={text} />, ' ']);
  const controls = (
    <>
      {isOpen && menu && menu.options.length > 1 && (
        <label class="controls">
          <span class="muted">{menu.label}</span>
          <select value={option?.name} onChange={({ currentTarget }) => choose(currentTarget.value)}>
            {menu.options.map(({ name }) => (
              <option value={name}>{name}</option>
            ))}
          </select>
        </label>
      )}
      {isFolded && (
        <button
          aria-expanded={isOpen}
          aria-label={`${isOpen ? 'Hide' : 'Show'} ${title}`}
          onClick={() => setOpened(isOpen ? undefined : 'yes')}
        >
          {isOpen ? 'Hide' : 'Show'}
        </button>
      )}
    </>
  );
  return (
    <Section {...{ id, title, hint, controls }} class={isOpen ? 'of-study' : 'of-study folded'}>
      {isOpen && (
        <div class="stack">
          <Body id={id} content={section} />
          {option && <Body id={id} content={option} />}
        </div>
      )}
    </Section>
  );
}
