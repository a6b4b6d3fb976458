//! Words whose letters give every proposition a value.

use std::fmt::Display;

use super::inputs::Numbers;

/// About how many of the shortest words [`lassos`] lists.
const SHORT_WORDS: usize = 130;
const RANDOM_WORDS: usize = 60;

/// A prefix, then a cycle for ever. A letter has a value for each proposition of the automaton.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lasso {
    /// The letters read once.
    pub prefix: Vec<Vec<bool>>,
    /// The letters repeated; at least one.
    pub cycle: Vec<Vec<bool>>,
}

impl Lasso {
    /// Reads a printed `Word`, whose letters are in disjunctive normal form. It takes the first
    /// disjunct of each and makes open propositions false; names not in `propositions` are ignored.
    pub fn from_word(word: &impl Display, propositions: &[String]) -> Self {
        let (text, blank) = (word.to_string(), vec![false; propositions.len()]);
        let (mut letters, mut letter, mut cycle_start) = (Vec::new(), blank.clone(), None);
        let (mut negated, mut first_disjunct, mut characters) = (false, true, text.chars().peekable());
        while let Some(character) = characters.next() {
            let mut name = String::new();
            match character {
                ' ' | '&' | '(' | ')' => continue,
                '!' => negated = true,
                '|' => first_disjunct = false,
                '{' => cycle_start = Some(letters.len()),
                ';' | '}' => {
                    letters.push(std::mem::replace(&mut letter, blank.clone()));
                    first_disjunct = true;
                }
                '"' => {
                    while let Some(next) = characters.next().filter(|&next| next != '"') {
                        name.extend(if next == '\\' { characters.next() } else { Some(next) });
                    }
                }
                _ => {
                    name.push(character);
                    name.extend(std::iter::from_fn(|| characters.next_if(|&c| !" &()!|{};".contains(c))));
                }
            }
            let keyword = characters.peek() == Some(&'{') || (character != '"' && name == "1");
            if (character == '"' || !name.is_empty()) && !keyword {
                if let Some(index) = propositions.iter().position(|known| *known == name) {
                    letter[index] |= first_disjunct && !negated;
                }
                negated = false;
            }
        }
        let cycle = letters.split_off(cycle_start.expect("a word has a cycle"));
        Self { prefix: letters, cycle }
    }

    /// The word in the syntax that `Word` reads.
    pub fn text(&self, propositions: &[String]) -> String {
        let letter = |letter: &Vec<bool>| {
            let literal = |(name, &value)| format!("{}{name:?}", if value { "" } else { "!" });
            let literals: Vec<String> = propositions.iter().zip(letter).map(literal).collect();
            if literals.is_empty() { "1".to_owned() } else { literals.join(" & ") }
        };
        let prefix: String = self.prefix.iter().map(|each| letter(each) + "; ").collect();
        format!("{prefix}cycle{{{}}}", self.cycle.iter().map(letter).collect::<Vec<_>>().join("; "))
    }
}

/// All letters; proposition `p` is bit `p` of the letter's index.
pub fn letters(propositions: usize) -> Vec<Vec<bool>> {
    (0..1usize << propositions)
        .map(|index| (0..propositions).map(|p| index >> p & 1 == 1).collect())
        .collect()
}

/// All lassos whose prefix and cycle have at most `length` letters together.
pub fn all_lassos(propositions: usize, length: usize) -> Vec<Lasso> {
    let (mut found, mut words) = (Vec::new(), vec![Vec::new()]);
    for length in 1..=length {
        let longer = |word: &Vec<Vec<bool>>| -> Vec<_> {
            letters(propositions).into_iter().map(|letter| [&word[..], &[letter]].concat()).collect()
        };
        words = words.iter().flat_map(longer).collect();
        for word in &words {
            found.extend(
                (0..length).map(|cut| Lasso { prefix: word[..cut].to_vec(), cycle: word[cut..].to_vec() }),
            );
        }
    }
    found
}

/// About 200 words: all short lassos, and longer ones drawn from `seed`.
pub fn lassos(propositions: usize, seed: u64) -> Vec<Lasso> {
    if propositions == 0 {
        return all_lassos(0, 1);
    }
    let affordable = |&length: &usize| propositions < 8 && length << (propositions * length) <= SHORT_WORDS;
    let mut found = all_lassos(propositions, (1..).take_while(affordable).count());
    let mut numbers = Numbers::new(seed);
    for _ in 0..RANDOM_WORDS {
        let lengths = [numbers.below(6), 2 + numbers.below(8)];
        let [prefix, cycle] = lengths.map(|length| {
            (0..length).map(|_| (0..propositions).map(|_| numbers.one_in(2)).collect()).collect()
        });
        found.push(Lasso { prefix, cycle });
    }
    found
}
