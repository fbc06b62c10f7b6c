// What an app written for Supabase does, with the stock client. Arguments: the URL, an admin's address, the password.
import assert from "node:assert/strict";
import { createClient } from "@supabase/supabase-js";
import ws from "ws";

const [url, adminEmail, password] = process.argv.slice(1);
const connect = () => createClient(url, "any-anon-key", { auth: { persistSession: false, autoRefreshToken: false }, realtime: { transport: ws } });
const data = async (call) => {
  const reply = await call;
  assert.equal(reply.error, null);
  return reply.data;
};
const refused = async (call) => {
  const { status, error } = await call;
  assert.ok(error.message);
  return `${status} ${error.code}`;
};
const upsert = (client, body) => client.functions.invoke("study_plan_upsert", { body });
const titles = async (call) => (await data(call)).map((row) => row.title);

const [ana, ben, admin] = [connect(), connect(), connect()];
assert.equal(await refused(ana.from("study_plans").select()), "401 PGRST301");
const { user } = await data(ana.auth.signUp({ email: "ana@example.org", password }));
const other = (await data(ben.auth.signUp({ email: "ben@example.org", password }))).user;
assert.equal((await admin.auth.signInWithPassword({ email: adminEmail, password: "wrong" })).error.code, "invalid_credentials");
await data(admin.auth.signInWithPassword({ email: adminEmail, password }));
const { session } = await data(ana.auth.refreshSession());
assert.equal((await data(ana.auth.getUser())).user.id, user.id);

const course = await data(ana.from("courses").insert({ title: "Maths", user_id: user.id }).select().single());
assert.deepEqual(course, { id: course.id, user_id: user.id, title: "Maths" });
assert.equal(await data(ana.from("courses").insert([{ title: "Art" }, { title: "Zoology" }])), null);
assert.deepEqual(await titles(ana.from("courses").select("id, title").order("title", { ascending: false }).limit(2)), ["Zoology", "Maths"]);
assert.equal(await refused(ana.from("courses").insert({ title: "X", user_id: other.id })), "403 42501");
assert.equal(await refused(ana.from("courses").insert({ title: "X", id: course.id })), "409 23505");
assert.equal(await refused(ana.from("courses").insert({ title: "X", colour: "red" })), "400 PGRST102");

const rule = { rrule: "FREQ=WEEKLY;BYDAY=MO,WE,FR", start_time_local: "19:00", id: other.id, user_id: other.id, extra: 1 };
const { plan, rules } = await data(upsert(ana, { plan: { title: "Practice", course_id: course.id, user_id: other.id }, rules: [rule] }));
const { created_at } = plan;
assert.deepEqual(plan, { id: plan.id, user_id: user.id, course_id: course.id, title: "Practice", timezone: "America/Toronto", is_enabled: true, created_at });
assert.notEqual(rules[0].id, other.id);
assert.deepEqual(rules, [{
  id: rules[0].id, user_id: user.id, study_plan_id: plan.id, rrule: rule.rrule, start_time_local: "19:00:00",
  duration_min: 45, remind_before_min: 10, starts_on: "2027-01-04", created_at,
}]);
const second = (await data(upsert(ana, { plan: { title: "Paused", is_enabled: false }, rules: [] }))).plan;

const routines = () => ana.from("study_plans");
const everything = "*, rules:study_plan_rules(*), course:courses(id, title)";
assert.deepEqual(await data(routines().select(everything).eq("user_id", user.id).order("created_at", { ascending: false })), [
  { ...second, rules: [], course: null },
  { ...plan, rules, course: { id: course.id, title: "Maths" } },
]);
assert.deepEqual(await data(routines().select("title, study_plan_rules(rrule)").eq("id", plan.id).single()), { title: "Practice", study_plan_rules: [{ rrule: rule.rrule }] });
assert.deepEqual(await titles(routines().select().eq("is_enabled", false)), ["Paused"]);
assert.deepEqual(await titles(routines().select().eq("course_id", course.id)), ["Practice"]);
assert.deepEqual(await titles(routines().select().order("created_at").limit(1)), ["Practice"]);
assert.deepEqual(await titles(routines().select().eq("user_id", other.id)), []);
assert.equal(await refused(routines().select().single()), "406 PGRST116");
assert.equal(await data(routines().select().eq("id", other.id).maybeSingle()), null);
for (const outside of [
  routines().select("secret"), routines().select("users(*)"), routines().select().neq("id", plan.id), routines().select().eq("title", "Practice"),
  routines().select().eq("id", "1"), routines().select().order("title"), routines().select().range(1, 2), routines().select().limit(1e20),
  routines().select("*", { count: "exact" }), routines().select().csv(), routines().update({ title: "X" }).eq("id", plan.id),
  routines().insert({ title: "X" }), routines().delete().eq("user_id", user.id), ana.from("users").select(), ana.rpc("anything"),
]) assert.equal(await refused(outside), "400 PGRST100");

assert.deepEqual(await data(ben.from("study_plans").select().eq("user_id", user.id)), []);
assert.deepEqual(await data(ben.from("study_plans").delete().eq("id", plan.id).select()), []);
assert.deepEqual(await data(ben.from("courses").delete().eq("id", course.id).select()), []);
const stolen = (await upsert(ben, { plan: { id: plan.id }, rules: [] })).error.context;
assert.deepEqual([stolen.status, (await stolen.json()).error.code], [404, "PLAN_NOT_FOUND"]);

assert.deepEqual(await data(upsert(ana, { plan: { id: plan.id, timezone: "Asia/Seoul" }, rules: [] })), { plan: { ...plan, timezone: "Asia/Seoul" }, rules: [] });
assert.equal((await data(upsert(ana, { plan: { id: second.id, course_id: course.id }, rules: [] }))).plan.is_enabled, false);
assert.equal((await data(upsert(ana, { plan: { id: second.id, course_id: null }, rules: [] }))).plan.course_id, null);
await data(ana.from("courses").delete().eq("id", course.id));
assert.deepEqual(await data(routines().select("course_id").eq("id", plan.id).single()), { course_id: null });
assert.equal((await routines().delete().eq("id", plan.id)).status, 204);
assert.deepEqual(await titles(routines().delete().eq("id", second.id).select()), ["Paused"]);

const own = { user_uuid: user.id };
assert.deepEqual(await data(ana.rpc("can_create_plan", own)), { can_create: true, reason: null });
assert.equal(await data(ana.rpc("get_active_plan", own)), null);
for (const name of ["can_create_plan", "get_active_plan", "expire_old_plans"]) assert.equal(await refused(ben.rpc(name, own)), "403 42501");
assert.equal(await data(admin.rpc("expire_old_plans")), 0);

assert.equal((await ana.auth.signOut()).error, null);
assert.equal((await connect().auth.refreshSession(session)).error.code, "refresh_token_not_found");
assert.equal(await refused(routines().select()), "401 PGRST301");
console.log("done");
