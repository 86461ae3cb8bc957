import fc from 'fast-check';
import 'n2t/jest';
import { removeFolders } from './files';

// N2T_SEED and N2T_SCALE turn the quick, fixed properties into a longer search.
fc.configureGlobal({ seed: Number(process.env.N2T_SEED ?? 1) });

afterAll(removeFolders);
