-- A solution refers to its revision too. A restore defers this key to load that cycle.
ALTER TABLE "Revision" ADD CONSTRAINT "Revision_appliedSolutionId_fkey" FOREIGN KEY ("appliedSolutionId") REFERENCES "Solution"("id") ON DELETE NO ACTION ON UPDATE CASCADE DEFERRABLE;
ALTER TABLE "Solution" ADD CONSTRAINT "Solution_adoptedFromId_fkey" FOREIGN KEY ("adoptedFromId") REFERENCES "Solution"("id") ON DELETE SET NULL ON UPDATE CASCADE;
CREATE INDEX "Revision_appliedSolutionId_idx" ON "Revision"("appliedSolutionId");
CREATE INDEX "Solution_adoptedFromId_idx" ON "Solution"("adoptedFromId");

-- A leaderboard has the best first and nulls last, which an ascending index read backwards does not give.
DROP INDEX "Solution_circuitId_worstSlack_id_idx";
CREATE INDEX "Solution_circuitId_worstSlack_id_idx" ON "Solution"("circuitId", "worstSlack" DESC NULLS LAST, "id" DESC);
CREATE INDEX "Solution_circuitId_totalNegativeSlack_id_idx" ON "Solution"("circuitId", "totalNegativeSlack" DESC NULLS LAST, "id" DESC);
CREATE INDEX "Solution_circuitId_worstHoldSlack_id_idx" ON "Solution"("circuitId", "worstHoldSlack" DESC NULLS LAST, "id" DESC);
CREATE INDEX "Solution_circuitId_bufferCount_id_idx" ON "Solution"("circuitId", "bufferCount", "id");
CREATE INDEX "Solution_circuitId_bufferArea_id_idx" ON "Solution"("circuitId", "bufferArea", "id");
CREATE INDEX "Solution_circuitId_cellArea_id_idx" ON "Solution"("circuitId", "cellArea", "id");
CREATE INDEX "Solution_circuitId_wireLength_id_idx" ON "Solution"("circuitId", "wireLength", "id");
CREATE INDEX "Solution_circuitId_power_id_idx" ON "Solution"("circuitId", "power", "id");
CREATE INDEX "Solution_circuitId_slewViolations_id_idx" ON "Solution"("circuitId", "slewViolations", "id");
CREATE INDEX "Solution_circuitId_capacitanceViolations_id_idx" ON "Solution"("circuitId", "capacitanceViolations", "id");
CREATE INDEX "Solution_circuitId_fanoutViolations_id_idx" ON "Solution"("circuitId", "fanoutViolations", "id");
CREATE INDEX "Solution_circuitId_completionRate_id_idx" ON "Solution"("circuitId", "completionRate" DESC NULLS LAST, "id" DESC);

ALTER TABLE "File"
    ADD CONSTRAINT "File_size_check" CHECK ("size" >= 0),
    ADD CONSTRAINT "File_sha256_check" CHECK ("sha256" ~ '^[0-9a-f]{64}$');

ALTER TABLE "BufferLibrary"
    ADD CONSTRAINT "BufferLibrary_version_check" CHECK ("version" >= 1);

ALTER TABLE "Revision"
    ADD CONSTRAINT "Revision_number_check" CHECK ("number" >= 1),
    ADD CONSTRAINT "Revision_counts_check" CHECK (least("instanceCount", "netCount", "changedNetCount") >= 0),
    ADD CONSTRAINT "Revision_parent_check" CHECK ("parentId" <> "id"),
    ADD CONSTRAINT "Revision_origin_check" CHECK (("origin" = 'SOLUTION') = ("appliedSolutionId" IS NOT NULL));

ALTER TABLE "Run"
    ADD CONSTRAINT "Run_counts_check" CHECK (least("attempt", "lostAttempts", "lastSequence") >= 0),
    ADD CONSTRAINT "Run_finished_check" CHECK (("finishedAt" IS NULL) = ("status" IN ('QUEUED', 'RUNNING'))),
    ADD CONSTRAINT "Run_error_check" CHECK ("errorCode" IS NULL OR "status" = 'FAILED'),
    ADD CONSTRAINT "Run_solution_check" CHECK ("solutionId" IS NULL OR "status" = 'SUCCEEDED' OR "isReused");

ALTER TABLE "RunEvent"
    ADD CONSTRAINT "RunEvent_sequence_check" CHECK ("sequence" >= 1);

ALTER TABLE "Activity"
    ADD CONSTRAINT "Activity_sequence_check" CHECK ("sequence" >= 1);

ALTER TABLE "Solution"
    ADD CONSTRAINT "Solution_counts_check" CHECK (least("reusedNetCount", "bufferCount", "slewViolations", "capacitanceViolations", "fanoutViolations") >= 0),
    ADD CONSTRAINT "Solution_approval_check" CHECK (("approverId" IS NULL) = ("approvedAt" IS NULL));
