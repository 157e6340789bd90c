import type { VNode } from 'preact';
import type { Link, Text } from '../../study/study.ts';
import { SectionLink } from '../controls/section-link.tsx';

export function StudyLink({ text, href }: Link): VNode {
  return href.startsWith('#') ? <SectionLink id={href.slice(1)}>{text}</SectionLink> : <a href={href}>{text}</a>;
}

export function StudyText({ text }: { text: Text }): VNode {
  return <>{[text].flat().map((part) => (typeof part === 'string' ? part : <StudyLink {...part} />))}</>;
}
