export type { FileText, Project } from '../messages';
export { gamePage } from './game-page';
export { HOST, PageServer } from './server';
