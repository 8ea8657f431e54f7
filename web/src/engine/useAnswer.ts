import { useEffect, useState } from "preact/hooks";
import { language } from "../texts";
import type { Answer, Gives, RequestName, Takes } from "./answers";
import { ask, keyOf } from "./engine";

export interface Asked<Value> {
  /** The latest answer. While `isPending`, it is the answer to earlier arguments. */
  answer: Answer<Value> | null;
  isPending: boolean;
  retry: () => void;
}

/** Asks again whenever the arguments or the language change. Overtaken requests are skipped. */
export function useAnswer<Name extends RequestName>(
  name: Name,
  takes: Takes<Name>,
): Asked<Gives<Name>> {
  const [attempt, setAttempt] = useState(0);
  const [latest, setLatest] = useState({ key: "", answer: null as Answer<Gives<Name>> | null });
  const key = keyOf([name, takes, language.value, attempt]);
  useEffect(() => {
    let isWanted = true;
    ask(name, takes, { isWanted: () => isWanted }).then((answer) => {
      if (answer || isWanted) setLatest({ key, answer });
    });
    return () => {
      isWanted = false;
    };
  }, [key]);
  return {
    answer: latest.answer,
    isPending: latest.key !== key,
    retry: () => setAttempt(attempt + 1),
  };
}
