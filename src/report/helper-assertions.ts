// The assertion helpers that throw a plain Error, which only its words tell from any other.

interface Helper {
  says: RegExp
  /** A package that must be on the stack, where the words alone could be anybody's. */
  from?: RegExp
}

const HELPERS: Helper[] = [
  // Testing Library. The failures of its queries have a name of their own.
  { says: /^Timed out in waitFor(?:ElementToBeRemoved)?\.(?:\n|$)/ },
  // jest-dom, given no element, such as the null that `queryBy…` answers.
  { says: /\breceived value must be an? (?:HTMLElement|Node)\b/ },
  {
    says: /^expected (?:\d+ ".*", got \d+ "|one of "|body [^]* to match |[^]* response body, got |".*" (?:header field|matching |of "))/,
    from: /\bsupertest\b/,
  },
  { says: /^Unable to get /, from: /\btest-utils\b/ },
  // nock's `done`, and Angular's HttpTestingController.
  { says: /^Mocks not yet satisfied:/ },
  { says: /^Expected (?:(?:one|zero) matching requests? for criteria|no open requests, found)/ },
]

export const isHelperFailure = (name: string, message: string, stack: string): boolean =>
  name === 'Error' && HELPERS.some(({ says, from }) => says.test(message) && (from?.test(stack) ?? true))
