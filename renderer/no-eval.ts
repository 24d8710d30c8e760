// zod otherwise tries `eval` as the first schema is made, which the content security policy reports.
import { config } from 'zod';

config({ jitless: true });
