const CODE = /^[A-Z][A-Z\d]{1,5}$/;
const ANSWER = /^(YES|NO|TRUE|FALSE|POS|NEG|NONE|HIGH|LOW|MALE|FEMALE|GOOD|BAD|SPAM|PASS|FAIL)$/;

/**
 * Whether NA is one of a column's codes, as North America is beside EU and APAC, or Namibia beside
 * DE and FR. Beside words, single letters and answers such as YES, it is R's missing value.
 */
export function naIsCode(values: (string | null)[]): boolean {
  return (
    values.some((value) => value !== null) &&
    values.every((value) => value === null || (CODE.test(value) && !ANSWER.test(value)))
  );
}
