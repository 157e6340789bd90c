import type { VNode } from 'preact';
import type { Study } from '../../study/study.ts';
import { SectionLink } from '../controls/section-link.tsx';
import { countOf } from '../format.ts';
import { Page } from '../page.tsx';
import { Section } from '../section.tsx';
import { RunsDialog } from './runs-dialog.tsx';
import { StudySection } from './study-section.tsx';
import { StudyText } from './study-text.tsx';

function FileList({ files }: { files: readonly string[] }): VNode {
  return (
    <ul class="file-list">
      {files.map((file) => (
        <li>
          <a href={file}>{file}</a>
        </li>
      ))}
    </ul>
  );
}

/** A sweep, a scoreboard, a comparison or a reproduction. */
export function StudyApp({ study }: { study: Study }): VNode {
  const { title, parent, question, lede, warnings = [], facts, files, sections, runs } = study;
  const figures = files.filter((file) => file.endsWith('.svg'));
  const named = sections.flatMap(({ id, shortTitle }) => (shortTitle ? [[id, shortTitle] as const] : []));
  return (
    <Page sections={[...named, ['files', 'Files']]}>
      <header class="hero study" id="top">
        {parent && (
          <p class="parent">
            <a href={parent.href}>← {parent.text}</a>
          </p>
        )}
        <h1>{title}</h1>
        {question && <p class="question">{question}</p>}
        <p class="lede">
          {lede[0]} <span class="muted">{lede[1]}</span>
        </p>
        {warnings.map((text) => (
          <p class="note warning">{text}</p>
        ))}
        <p class="facts">
          {facts.map((fact) => (
            <span>
              <StudyText text={fact} />
            </span>
          ))}
          {figures.length > 0 && <SectionLink id="files">{countOf(figures.length, 'SVG file')}</SectionLink>}
        </p>
      </header>
      {sections.map((section) => (
        <StudySection key={section.id} section={section} />
      ))}
      <Section id="files" title="Files" hint="They lie beside this page, and have every figure exactly.">
        <FileList files={files.filter((file) => !figures.includes(file))} />
        <FileList files={figures} />
      </Section>
      {runs && <RunsDialog runs={runs} />}
    </Page>
  );
}
