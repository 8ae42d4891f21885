import type { PaperKey } from '../../sources';
import { expandPaper } from '../blocks';
import type { Paper } from '../types';
import { achik2025 } from './achik-2025';
import { dai2017 } from './dai-2017';
import { das2021 } from './das-2021';
import { dehghan2018 } from './dehghan-2018';
import { fakharzadeh2021 } from './fakharzadeh-2021';
import { fu2024 } from './fu-2024';
import { gul2024 } from './gul-2024';
import { he2018 } from './he-2018';
import { khaldi2023 } from './khaldi-2023';
import { li2022 } from './li-2022';
import { ma2024 } from './ma-2024';
import { sadjadi2002 } from './sadjadi-2002';
import { shang2014 } from './shang-2014';
import { shao2023 } from './shao-2023';
import { wang2018 } from './wang-2018';
import { wang2024 } from './wang-2024';
import { yu2020 } from './yu-2020';
import { zainali2018 } from './zainali-2018';
import { zeng2019 } from './zeng-2019';
import { zheng2020 } from './zheng-2020';

/** The papers behind Orthant's methods, by key, each with its table cells and what was found on checking them. */
export const papers: Readonly<Record<PaperKey, Paper>> = {
  'achik-2025': expandPaper('achik-2025', achik2025),
  'dai-2017': expandPaper('dai-2017', dai2017),
  'das-2021': expandPaper('das-2021', das2021),
  'dehghan-2018': expandPaper('dehghan-2018', dehghan2018),
  'fakharzadeh-2021': expandPaper('fakharzadeh-2021', fakharzadeh2021),
  'fu-2024': expandPaper('fu-2024', fu2024),
  'gul-2024': expandPaper('gul-2024', gul2024),
  'he-2018': expandPaper('he-2018', he2018),
  'khaldi-2023': expandPaper('khaldi-2023', khaldi2023),
  'li-2022': expandPaper('li-2022', li2022),
  'ma-2024': expandPaper('ma-2024', ma2024),
  'sadjadi-2002': expandPaper('sadjadi-2002', sadjadi2002),
  'shang-2014': expandPaper('shang-2014', shang2014),
  'shao-2023': expandPaper('shao-2023', shao2023),
  'wang-2018': expandPaper('wang-2018', wang2018),
  'wang-2024': expandPaper('wang-2024', wang2024),
  'yu-2020': expandPaper('yu-2020', yu2020),
  'zainali-2018': expandPaper('zainali-2018', zainali2018),
  'zeng-2019': expandPaper('zeng-2019', zeng2019),
  'zheng-2020': expandPaper('zheng-2020', zheng2020),
};
