// How loadPlugins and the module hooks, which share no memory, speak through URLs.

/** In the query of a plug-in's files: which load they belong to. */
export const LOAD_KEY = 'layercast-plugin';
/** Followed by a load's id: a module whose default export lists the files of that load. */
export const SOURCES_SCHEME = 'layercast-sources:';
