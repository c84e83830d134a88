import { Hono } from 'hono';
import { contourRoutes } from './routes/contours.js';
import { detectionRoutes } from './routes/detection.js';
import { exportRoutes } from './routes/export.js';
import { figureRoutes } from './routes/figures.js';
import { importRoutes } from './routes/import.js';
import { listeningRoutes } from './routes/listening.js';
import { namingRoutes } from './routes/naming.js';
import { projectRoutes } from './routes/project.js';
import { recordingRoutes } from './routes/recordings.js';
import { resultRoutes } from './routes/results.js';
import { songRoutes } from './routes/songs.js';
import { typeRoutes } from './routes/types.js';
import { variationRoutes } from './routes/variation.js';
import type { Session } from './session.js';

// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- the typed client needs the inferred type
export function apiRoutes(session: Session) {
  return new Hono()
    .route('/project', projectRoutes(session))
    .route('/import', importRoutes(session))
    .route('/recordings', recordingRoutes(session))
    .route('/detection', detectionRoutes(session))
    .route('/results', resultRoutes(session))
    .route('/types', typeRoutes(session))
    .route('/naming', namingRoutes(session))
    .use('/variation/*', (_, next) => session.modeller.scored().then(next))
    .route('/contours', contourRoutes(session))
    .route('/songs', songRoutes(session))
    .route('/variation', variationRoutes(session))
    .route('/listening', listeningRoutes(session))
    .route('/figures', figureRoutes(session))
    .route('/export', exportRoutes(session));
}

export type Api = ReturnType<typeof apiRoutes>;
