import type { ComponentChildren, VNode } from 'preact';
import { useHistory } from './address.ts';
import { TopBar } from './top-bar.tsx';

interface PageProps {
  readonly sections: readonly (readonly [id: string, name: string])[];
  readonly children: ComponentChildren;
}

/** The frame of every page, whether of a run or of a study. */
export function Page({ sections, children }: PageProps): VNode {
  useHistory();
  return (
    <>
      <TopBar sections={sections} />
      <main>{children}</main>
    </>
  );
}
