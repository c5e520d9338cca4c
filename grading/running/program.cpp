#include "grading/running/program.hpp"

namespace optcheck::grading::detail {

void Program::start() {
  conversation_ = std::make_unique<Conversation>(sandbox_, executable_.command, limits_);
  try {
    conversation_->receive();  // The harness says hello before any of the student's code has run.
  } catch (const Fault& fault) {
    conversation_.reset();
    if (language() == Language::cpp) throw;  // The loader runs first, on the student's own arrays.
    throw InputError(fmt::format("the harness does not start: {}", fault.what()));
  }
}

Program::Selected Program::select(std::size_t task) {
  if (executable_.faults.contains(task)) throw Fault(executable_.faults.at(task));
  task_ = task;
  std::optional<Message> reply;
  while (!reply) reply = load(task);
  if (reply->verb == "error") throw Fault(Status::error, executable_.explain(*reply));
  if (reply->verb != "ready" || reply->values.empty())
    throw Fault(Status::missing,
                reply->values.empty() ? "" : shortened(reply->values[0].text, 100));
  conversation_->begin_task();
  return {shortened(reply->values[0].text, 100),
          reply->values.size() > 1 ? shortened(reply->values[1].text, 2000) : ""};
}

std::optional<Message> Program::load(std::size_t task) {
  const double since = is_lost() ? 0 : conversation_->seconds_spent();
  if (is_lost()) start();
  conversation_->begin_task();
  conversation_->begin_call(limits_.seconds);
  try {
    conversation_->send("task", std::vector<Value>{static_cast<int>(task)});
    Message reply = language() == Language::python ? follow_statements(since) : receive({});
    if (reply.verb != "again" || reply.values.size() != 3 || language() != Language::python) {
      top_level_.finish();
      return reply;
    }
    top_level_.leave_out(reply.values[0].text, {reply.values[1], reply.values[2]},
                         conversation_->seconds_spent() - since);
  } catch (const Fault& fault) {
    if (!top_level_.blame(fault, conversation_->seconds_spent() - since)) {
      conversation_.reset();
      throw;
    }
  }
  conversation_.reset();
  return std::nullopt;
}

/// The harness asks before it begins a statement, and tells when it resumes one after an import.
Message Program::follow_statements(double since) {
  while (true) {
    Message message = receive({});
    const std::vector<Value>& values = message.values;
    if (message.verb == "note" && values.size() == 1) {
      add_note(values[0].text);
      continue;
    }
    if ((message.verb != "begin" && message.verb != "resume") || values.size() != 2) return message;
    const auto seconds = top_level_.begin(values[0].text, values[1].numbers.sum() != 0,
                                          conversation_->seconds_spent() - since);
    conversation_->begin_task();
    conversation_->begin_call(seconds.value_or(limits_.seconds_per_call));
    if (message.verb == "resume") continue;
    conversation_->send(seconds ? "run" : "skip",
                        seconds ? std::vector<Value>() : top_level_.why_left_out(values[0].text));
  }
}

void Program::add_note(const std::string& note) {
  constexpr std::size_t most_notes = 100;
  const std::string kept = notes_.size() < most_notes ? shortened(note, 600) : "And more.";
  if (!contains(notes_, kept)) notes_.push_back(kept);
}

std::vector<Value> Program::call(std::span<const Value> arguments) {
  if (is_lost()) select(task_);
  Message reply;
  try {
    conversation_->begin_call(limits_.seconds_per_call);
    conversation_->send("call", arguments);
    reply = receive(arguments);
  } catch (const Fault&) {
    conversation_.reset();
    throw;
  }
  if (reply.verb == "error") throw Fault(Status::error, executable_.explain(reply));
  if (reply.verb == "broken" && executable_.has_lecturers_code) {
    throw InputError(fmt::format("the assignment's own code is at fault, so nobody is marked:\n{}",
                                 executable_.explain(reply)));
  }
  return std::move(reply.values);
}

Message Program::receive(std::span<const Value> oracles) {
  Message reply;
  while ((reply = conversation_->receive()).verb == "ask") answer(reply, oracles);
  if (reply.verb != "crash") return reply;
  const std::string printed = conversation_->last_words();
  throw Fault(Status::error, executable_.explain(reply) +
                                 (printed.empty() ? "" : "\nIt last printed:\n" + printed));
}

void Program::answer(const Message& question, std::span<const Value> oracles) {
  try {
    const bool is_numbered =
        !question.values.empty() && question.values[0].type == Value::Type::whole;
    const double position = is_numbered ? question.values[0].numbers(0, 0) : -1;
    if (position < 0 || position >= static_cast<double>(oracles.size()) ||
        !oracles[static_cast<std::size_t>(position)].answer) {
      throw std::invalid_argument("this oracle belongs to an earlier call");
    }
    const Value result =
        oracles[static_cast<std::size_t>(position)].answer(std::span(question.values).subspan(1));
    conversation_->send("answer", {&result, 1});
  } catch (const std::invalid_argument& error) {
    // It is raised in the student's process, where the line that asked is known.
    conversation_->send("refuse", std::vector<Value>{std::string(error.what())});
  }
}

}  // namespace optcheck::grading::detail
