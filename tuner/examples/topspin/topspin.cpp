// WBAE* on the TopSpin puzzle, as a runner for lambdatune. Twelve tokens lie on a ring, and a move
// reverses four neighbours. An instance is a number, which seeds a scramble.
// It has a slow start, and two parameters of its own: tie=low,high and forward=0.1..0.9.
#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <iostream>
#include <numeric>
#include <queue>
#include <random>
#include <string>
#include <tuple>
#include <unordered_map>
#include <vector>

constexpr int tokens = 12, window = 4, pattern = 6, none = 127;
using State = std::array<char, tokens>;  // the token at each place

State turned(State s, int at) {
  for (int i = 0; i < window / 2; i++) std::swap(s[(at + i) % tokens], s[(at + window - 1 - i) % tokens]);
  return s;
}

long long key(const State& s) {
  return std::accumulate(s.begin(), s.end(), 0LL, [](long long sum, char token) { return sum * tokens + token; });
}

// The places of the first tokens of a target, as a number.
int abstracted(const State& s, const State& target) {
  State place;
  for (int i = 0; i < tokens; i++) place[s[i]] = i;
  int index = 0;
  for (int i = 0; i < pattern; i++) index = index * tokens + place[target[i]];
  return index;
}

// The pattern database, found breadth first. Moves ignore the tokens' names, so it serves any target.
std::vector<char> distances(const State& goal) {
  std::vector<char> distance(std::lround(std::pow(tokens, pattern)), none);
  distance[abstracted(goal, goal)] = 0;
  for (std::queue<State> open({goal}); !open.empty(); open.pop())
    for (int at = 0; at < tokens; at++) {
      State next = turned(open.front(), at);
      if (char& d = distance[abstracted(next, goal)]; d == none) {
        d = distance[abstracted(open.front(), goal)] + 1;
        open.push(next);
      }
    }
  return distance;
}

struct Request {
  unsigned instance;
  double weight, lambda, forward, limit;  // limit is in expansions
  bool lowFirst;
};

struct Side {
  struct Node { int g; bool closed; };
  std::unordered_map<long long, Node> nodes;
  using Entry = std::tuple<double, int, State>;  // the priority, and then g or -g
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
  long expansions = 0;
};

void solve(const Request& r, const State& goal, const std::vector<char>& distance) {
  auto began = std::chrono::steady_clock::now();
  State ends[2] = {goal, goal};
  std::mt19937 random(r.instance);
  for (int i = 0; i < 100; i++) ends[0] = turned(ends[0], random() % tokens);
  Side sides[2];
  int best = 1000000;  // no path yet
  long generated = 0;
  auto reach = [&](int d, const State& s, int g) {
    auto [at, isNew] = sides[d].nodes.try_emplace(key(s), Side::Node{g, false});
    if (!isNew && (at->second.closed || at->second.g <= g)) return;
    at->second.g = g;
    if (auto met = sides[1 - d].nodes.find(key(s)); met != sides[1 - d].nodes.end()) best = std::min(best, g + met->second.g);
    int h = distance[abstracted(s, ends[1 - d])], error = g - distance[abstracted(s, ends[d])];
    sides[d].open.push({g + r.weight * h + r.lambda * error, r.lowFirst ? g : -g, s});
  };
  auto lowest = [&](Side& side) {
    while (!side.open.empty() && side.nodes[key(std::get<2>(side.open.top()))].closed) side.open.pop();
    return side.open.empty() ? 1e9 : std::get<0>(side.open.top());
  };
  reach(0, ends[0], 0);
  reach(1, ends[1], 0);
  long expansions = 0;
  bool solved;
  while (!(solved = 2 * best <= lowest(sides[0]) + lowest(sides[1])) && expansions < r.limit) {
    int d = sides[0].expansions <= r.forward * expansions ? 0 : 1;
    State s = std::get<2>(sides[d].open.top());
    Side::Node& node = sides[d].nodes[key(s)];
    node.closed = true;
    expansions++, sides[d].expansions++;
    for (int at = 0; at < tokens; at++, generated++) reach(d, turned(s, at), node.g + 1);
  }
  std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - began;
  std::cout << "{\"expansions\": " << expansions << ", \"generated\": " << generated << ", \"seconds\": " << seconds.count()
            << (solved ? ", \"cost\": " + std::to_string(best) : ", \"status\": \"stopped\"") << "}"
            << std::endl;  // which flushes: lambdatune waits for the line
}

// Takes each value from a function that finds it by its name, and gives "" for one that is absent.
template <class Find>
Request requestOf(Find find) {
  auto number = [&](const char* name, double usual) {
    std::string text = find(name);
    return text.empty() || text == "null" ? usual : std::stod(text);
  };
  return {unsigned(number("instance", 0)), number("weight", 1), number("lambda", 1), number("forward", 0.5),
          number("limit", 1e18), find("tie") == "low"};
}

int main(int count, char** words) {
  State goal;
  std::iota(goal.begin(), goal.end(), 0);
  std::vector<char> distance = distances(goal);
  if (count > 4) {  // --runner-mode once: CONFIGURATION INSTANCE-ID SEED INSTANCE --NAME VALUE...
    std::unordered_map<std::string, std::string> values = {{"instance", words[4]}};
    for (int i = 5; i + 1 < count; i += 2) values[words[i] + 2] = words[i + 1];
    solve(requestOf([&](const std::string& name) { return values[name]; }), goal, distance);
    return 0;
  }
  // --runner-mode serve. These requests hold plain numbers and words; for others, take a JSON library.
  for (std::string line; std::getline(std::cin, line);)
    solve(requestOf([&](const std::string& name) {
            size_t at = line.find('"' + name + "\":");
            if (at == line.npos) return std::string();
            at = line.find_first_not_of(" \"", at + name.size() + 3);
            return line.substr(at, line.find_first_of("\",}", at) - at);
          }), goal, distance);
}
