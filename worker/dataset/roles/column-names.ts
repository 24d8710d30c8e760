/** What columns are commonly called. The patterns are for names that `plainName` has been over. */

/** "PassengerId" and "Passenger ID" are both "passenger_id"; "meta.label" is "label". */
export function plainName({ name, path }: { name: string; path?: string[] }): string {
  const spaced = (path?.at(-1) ?? name).trim().replace(/([a-z])([A-Z])/g, '$1 $2');
  return spaced.toLowerCase().replace(/[\s.-]+/g, '_');
}

/** The surest names first. */
export const LABEL_NAMES = [
  /^(class_?|fine_|gold_|true_)?labels?(_?(name|id|text))?$/,
  /^(target|outcome|diagnosis|survived|species|churn|intent|sentiment)s?$/,
  /^(class(es)?|category|topic)(_?(name|id))?$/,
];

/** What a number to predict, or a set of labels, is called by whoever has prepared it for a model. */
export const TARGET_NAME = /^((gold_|true_)?labels?|targets?|y_true|target_value)$/;
/** Columns that say by their name that a row may have several. */
export const SET_NAME =
  /(^|_)(labels|tags|genres|categories|classes|topics|emotions|intents|aspects)$|^(label|tag|attribute)_(ids|list)$/;
/** One of several columns that each stand for a label. */
export const FLAG_NAME = /^((label|class|tag|target)s?(_.+|\d+)|y_?\d+)$/;
/** Whole numbers under such a name are codes, however many there are. */
export const CLASS_NAME =
  /(^|_)(id|idx|index|code|class|category|cluster|species|speaker|intent|topic)$/;
/** What tables are commonly made to predict. */
export const PREDICTED_NAME =
  /(^|_)(prices?|costs?|charges|salary|income|wages?|revenue|sales|rent|demand|yield|strength|house_value|medv|mpg)(_|$)/;
/** Whole numbers under such a name are measured or counted. */
export const MEASURE_NAME = new RegExp(
  `${PREDICTED_NAME.source}|(^|_)(amount|age|years?|count|cnt|total|quantity|duration|length|weight|mass|height|score)(_|$)`,
);

/** Beside text these name a judgement of it. In a table they are as likely to be features. */
export const TEXT_LABEL_NAME =
  /^(is_\w+|quality|polarity|acceptab(le|ility)|emotion|stance|rating|stars|choice|judge?ment)$/;
/** Where a row came from and who handled it, which a label is never guessed to be. */
export const PROVENANCE_NAME =
  /^((data_?)?source(_?(name|id|\d))?|dataset|corpus|origin|annotator(_id)?|worker(_id)?|\w+ed_by)$/;

export const ID_NAME =
  /^(_?ids?|idx|index|indices|uu?id|guid|key|row|row_?(id|number)|unnamed:_\d+(_\d+|_[xy])*|level_0|__index_level_\d+__|.+_ids?)$/;
export const GROUP_NAME = /^(qid|(group|subject|patient|speaker|session)s?(_id)?)$/;
export const SPLIT_NAME = /^(split|subset|partition|set|usage|phase)$/;
export const SCORE_NAME = /^(scores?|difficulty|hardness|loss|el2n|aum|forgetting|grand)(_score)?$/;
export const PICTURE_NAME = /^(file|img|image|picture|photo|pic|path)s?(_?(name|path|id|file))?$/;
export const VECTOR_STEM = /^(e|d|z|pc|emb(ed(ding)?)?s?|vec(tor)?|dim|latent|pixel)_?#$/;
export const EMBEDDING_NAME = /emb|vec|feature|^x$|^data$|pixel|image/;

export const TEXT_NAME = new RegExp(
  `^(.+_)?(${[
    'text|sentence\\d?|question\\d|\\d_string|review|content|body|document|comment|caption|description|title|summary|abstract',
    'tweet|utterance|query|premise|hypothesis|context|question|problem|answer|solution',
    'prompt|instruction|input|output|response|completion|chosen|message|conversation',
  ].join('|')})s?$`,
);

export const SYSTEM_NAME = /^system(_(prompt|message))?$/;
/** The parts of a prompt, in the order in which they are joined. */
export const PROMPT_NAMES = [
  SYSTEM_NAME,
  /^(instruction|prompt)s?$/,
  /^(context|passage)$/,
  /^(question|problem|query)$/,
  /^inputs?$/,
];
/** The fullest first: a worked solution rather than its final answer. */
export const RESPONSE_NAMES = [
  /^(response|completion|output|generation|reply)$/,
  /^(generated_)?solution$/,
  /^(chosen(_response)?|response_chosen|answer|outputs|targets)$/,
];
/** The worse answer of a preference pair, which is neither prompt nor response. */
export const REJECTED_NAME = /^(rejected(_response)?|response_rejected)$/;
/** The answer that candidates are checked against. */
export const REFERENCE_NAME = /^(ground_?truth|(reference|gold|expected)(_(answer|solution))?)$/;
export const SOURCE_NAME = /^(data_?)?(source|dataset|teacher|model|generator)(_(name|id|model))?$/;
export const VERDICT_NAME = /^(is_)?(correct(ness)?|verified|passed|accepted)(_\w+)?$/;
